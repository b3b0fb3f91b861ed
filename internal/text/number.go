package text

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// exactPowers are the powers of ten that a float64 holds exactly.
var exactPowers = [...]float64{
	1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
	1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
}

// IsDigit reports whether c is from 0 to 9.
func IsDigit(c byte) bool { return c-'0' <= 9 }

// ParseNumber returns the float64 nearest to a field. It is never NaN or −0.
//
// Where both the digits and the power of ten are exact as floats, one
// multiplication or division rounds correctly. That covers most files whole.
func ParseNumber(field []byte) (v float64, ok bool) {
	k := 0
	if field[0] == '-' || field[0] == '+' {
		k++
	}
	var mantissa uint64
	digits, exponent := 0, 0
	for ; k < len(field) && IsDigit(field[k]); k++ {
		mantissa, digits = mantissa*10+uint64(field[k]-'0'), digits+1
	}
	if k < len(field) && field[k] == '.' {
		for k++; k < len(field) && IsDigit(field[k]); k++ {
			mantissa, digits, exponent = mantissa*10+uint64(field[k]-'0'), digits+1, exponent-1
		}
	}
	ok = digits > 0
	if ok && k < len(field) {
		var written int
		written, ok = parseExponent(field[k:])
		exponent += written
	}
	switch {
	case !ok:
		return parseRareNumber(field)
	case digits > 19 || mantissa > 1<<53 || max(exponent, -exponent) >= len(exactPowers):
		return parseDecimal(field)
	case exponent < 0:
		v = float64(int64(mantissa)) / exactPowers[-exponent]
	default:
		v = float64(int64(mantissa)) * exactPowers[exponent]
	}
	if field[0] == '-' && v != 0 {
		v = -v
	}
	return v, true
}

// parseExponent reads e or E and an integer of up to four digits.
func parseExponent(text []byte) (exponent int, ok bool) {
	if len(text) < 2 || text[0]|0x20 != 'e' {
		return 0, false
	}
	digits := text[1:]
	if digits[0] == '-' || digits[0] == '+' {
		digits = digits[1:]
	}
	for _, c := range digits {
		if !IsDigit(c) {
			return 0, false
		}
		exponent = exponent*10 + int(c-'0')
	}
	if text[1] == '-' {
		exponent = -exponent
	}
	return exponent, len(digits) > 0 && len(digits) <= 4
}

// parseDecimal reads a number that is known to be spelled in decimal.
func parseDecimal(field []byte) (float64, bool) {
	v, err := strconv.ParseFloat(string(field), 64)
	if v == 0 {
		v = 0 // not −0
	}
	return v, err == nil || errors.Is(err, strconv.ErrRange)
}

// parseRareNumber reads infinities, Fortran's exponents and typeset minus signs.
func parseRareNumber(field []byte) (float64, bool) {
	if c := field[0] | 0x20; 'a' <= c && c <= 'z' && c != 'i' {
		return 0, false // a name, told without an allocation
	}
	text := strings.ToLower(string(field))
	text = strings.ReplaceAll(strings.ReplaceAll(text, "−", "-"), "–", "-")
	sign, magnitude := 1, text
	if text[0] == '-' {
		sign, magnitude = -1, text[1:]
	} else if text[0] == '+' {
		magnitude = text[1:]
	}
	switch magnitude {
	case "inf", "infinity", "∞", "1.#inf":
		return math.Inf(sign), true
	}
	// Fortran writes D for E, and no letter before an exponent of three digits.
	text = strings.Replace(text, "d", "e", 1)
	if k := len(text) - len("+100"); k > 0 && (text[k] == '+' || text[k] == '-') && IsDigit(text[k-1]) && strings.Contains(text, ".") {
		text = text[:k] + "e" + text[k:]
	}
	if strings.Trim(text, "0123456789+-.e") != "" {
		return 0, false // NaN, hexadecimal and underscores, which strconv would take
	}
	return parseDecimal([]byte(text))
}

// IsNumber reports whether ParseNumber reads the field.
func IsNumber(field []byte) bool {
	_, ok := ParseNumber(field)
	return ok
}

// NumberError is the error for a field that is no number.
func NumberError(field []byte) error {
	if bytes.ContainsRune(field, ',') {
		return fmt.Errorf("%v is not a number: write a decimal point, and no thousands separator", Quoted(field))
	}
	return fmt.Errorf("%v is not a number", Quoted(field))
}

// AppendNumber appends the shortest text that reads back as v, without an exponent where people use none.
func AppendNumber(dst []byte, v float64) []byte {
	format := byte('g')
	if size := math.Abs(v); size >= 1 && size < 1e15 {
		format = 'f'
	}
	return strconv.AppendFloat(dst, v+0, format, -1, 64) // adding 0 turns −0 into 0
}
