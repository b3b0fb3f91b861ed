package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
)

func newFlagSet(name string) *flag.FlagSet {
	fs := flag.NewFlagSet(name, flag.ContinueOnError)
	fs.SetOutput(io.Discard)
	fs.Usage = func() {}
	return fs
}

// parseArgs parses flags wherever they stand before a "--", and returns the
// other arguments. For -h it prints help and returns flag.ErrHelp.
func parseArgs(fs *flag.FlagSet, args []string, help string) (operands []string, err error) {
	for len(args) > 0 {
		switch arg := args[0]; {
		case arg == "--":
			return append(operands, args[1:]...), nil
		case arg == "-" || !strings.HasPrefix(arg, "-"):
			operands, args = append(operands, arg), args[1:]
			continue
		}
		n := min(wordsOfFlag(fs, args[0]), len(args))
		if err := fs.Parse(args[:n]); errors.Is(err, flag.ErrHelp) {
			fmt.Print(help)
			return nil, err
		} else if err != nil {
			return nil, usageError{err}
		}
		args = args[n:]
	}
	return operands, nil
}

// wordsOfFlag is 2 if arg is a flag whose value is the next argument, else 1.
func wordsOfFlag(fs *flag.FlagSet, arg string) int {
	f := fs.Lookup(strings.TrimLeft(arg, "-"))
	if f == nil {
		return 1
	}
	if b, ok := f.Value.(interface{ IsBoolFlag() bool }); ok && b.IsBoolFlag() {
		return 1
	}
	return 2
}

// parseOneFile is parseArgs for a command whose only operand is a model.
func parseOneFile(fs *flag.FlagSet, args []string, help string) (string, error) {
	operands, err := parseArgs(fs, args, help)
	switch {
	case err != nil:
		return "", err
	case len(operands) == 0:
		return "", usagef("no model given: name an MPS or LP file, or - for standard input")
	case len(operands) == 1:
		return operands[0], nil
	}
	return "", usagef("one model at a time, but got %q (a switch takes its value as in -presolve=false)", operands)
}

// A parser turns a flag's text into its value, or says what it should be.
type parser[T any] func(string) (T, error)

// define adds a flag that hands its parsed value to set.
func define[T any](fs *flag.FlagSet, name string, parse parser[T], set func(T)) {
	fs.Func(name, "", func(text string) error {
		v, err := parse(text)
		if err == nil {
			set(v)
		}
		return err
	})
}

// bind adds a flag that stores its parsed value in dst.
func bind[T any](fs *flag.FlagSet, name string, parse parser[T], dst *T) {
	define(fs, name, parse, func(v T) { *dst = v })
}

func integer(least, most int) parser[int] {
	return func(text string) (int, error) {
		v, err := strconv.Atoi(text)
		if err != nil || v < least || v > most {
			return 0, fmt.Errorf("want a whole number from %d to %d", least, most)
		}
		return v, nil
	}
}

func positive(text string) (float64, error) {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || !(v > 0) || math.IsInf(v, 0) {
		return 0, errors.New("want a number above 0")
	}
	return v, nil
}

func tolerance(text string) (float64, error) {
	v, err := positive(text)
	if err != nil || v >= 1 {
		return 0, errors.New("want a number above 0 and below 1")
	}
	return v, nil
}

// orAuto also accepts the word auto, for the given value.
func orAuto[T any](parse parser[T], auto T) parser[T] {
	return func(text string) (T, error) {
		if strings.EqualFold(text, "auto") {
			return auto, nil
		}
		v, err := parse(text)
		if err != nil {
			err = fmt.Errorf("%w, or auto", err)
		}
		return v, err
	}
}

// duration accepts Go's notation, or a bare number of seconds.
func duration(text string) (time.Duration, error) {
	if seconds, err := strconv.ParseFloat(text, 64); err == nil {
		text = strconv.FormatFloat(seconds, 'f', -1, 64) + "s"
	}
	d, err := time.ParseDuration(text)
	if err != nil || strings.HasPrefix(text, "-") {
		return 0, errors.New("want a time such as 90, 1.5s or 2h30m")
	}
	if d == 0 && strings.ContainsAny(text, "123456789") {
		d = time.Nanosecond // too short to hold, but not the 0 that means no limit
	}
	return d, nil
}

// byteSize accepts a number with an optional K, M, G or T, each a power of 1024.
func byteSize(text string) (int64, error) {
	number, unit := strings.TrimSuffix(strings.ToUpper(text), "B"), 1.0
	for k, prefix := range []string{"K", "M", "G", "T"} {
		if rest, ok := strings.CutSuffix(strings.TrimSuffix(number, "I"), prefix); ok {
			number, unit = rest, math.Ldexp(1, 10*(k+1))
			break
		}
	}
	v, err := positive(number)
	v *= unit
	if err != nil || v < 1 || v >= math.MaxInt64 {
		return 0, errors.New("want a size above 0, such as 65536, 500M or 1.5G")
	}
	return int64(v), nil
}

// choice accepts the name of one of the values, in any case.
func choice[T any](values ...T) parser[T] {
	return func(text string) (v T, err error) {
		names := make([]string, len(values))
		for k, v := range values {
			names[k] = fmt.Sprint(v)
		}
		k := slices.Index(names, strings.ToLower(text))
		if k < 0 {
			return v, fmt.Errorf("want one of %s", strings.Join(names, ", "))
		}
		return values[k], nil
	}
}

// listOf accepts values separated by commas.
func listOf[T any](parse parser[T]) parser[[]T] {
	return func(text string) (list []T, err error) {
		for item := range strings.SplitSeq(text, ",") {
			v, err := parse(strings.TrimSpace(item))
			if err != nil {
				return nil, err
			}
			list = append(list, v)
		}
		return list, nil
	}
}

func fileName(text string) (string, error) {
	if text == "" {
		return "", errors.New("want a file name")
	}
	return text, nil
}
