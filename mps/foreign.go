package mps

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/ipcg/ipcg/internal/text"
)

// refuseText returns the error for a line that stands where the first section should.
func refuseText(r *record) error {
	if format := textFormat(r); format != "" {
		return fmt.Errorf("the input looks like %s, not MPS", format)
	}
	if isPackedHeader(r) {
		return errors.New("the input looks like Netlib's compressed MPS: expand it with Netlib's emps first")
	}
	return fmt.Errorf("want a section header such as NAME or ROWS, found %v: this may not be an MPS file", text.Quoted(r.from(0)))
}

// textFormat names the format that starts with the line r, if it is a known one.
func textFormat(r *record) string {
	line, word := strings.ToLower(string(r.from(0))), strings.ToLower(string(r.field(0)))
	_, isSense := senseOf(r.field(0))
	label, _, labelled := strings.Cut(line, ":")
	_, isSenseLabel := senseOf([]byte(strings.TrimSpace(label)))
	switch {
	case strings.HasPrefix(line, "%%matrixmarket"):
		return "a Matrix Market file"
	case strings.HasPrefix(line, `{\rtf`):
		return "an RTF document"
	case line[0] == '{' || word == "[" || strings.HasPrefix(line, "[{"):
		return "JSON"
	case line[0] == '<':
		return "XML or HTML"
	case strings.HasPrefix(line, "version https://git-lfs"):
		return "a Git LFS pointer"
	case labelled && isSenseLabel:
		return "lp_solve's LP format"
	case line[0] == '\\' || isSense:
		return "the CPLEX LP format (which package mps/lp reads)"
	case strings.HasPrefix(line, "/*") || strings.HasPrefix(line, "//"):
		return "lp_solve's LP format or a MathProg model"
	case len(word) == 2 && (word[0] == 'g' || word[0] == 'b') && text.IsDigit(word[1]):
		return "AMPL's NL format"
	case word == "var" || word == "param" || word == "set":
		return "an AMPL or MathProg model"
	case word == "c" || word == "p":
		return "the DIMACS format"
	case line == "ver":
		return "the conic benchmark format (CBF)"
	}
	return ""
}

// basisFormat names another solver's format for a basis, if one starts with the line r.
func basisFormat(r *record) string {
	switch word := string(r.field(0)); {
	case strings.HasPrefix(word, "HiGHS"):
		return "HiGHS's own basis format"
	case word == "c" || word == "s" || word == "Problem:":
		return "glpsol's own format for a solution and its basis"
	}
	return ""
}

// isPackedHeader reports whether r is the eight counts that follow NAME in
// Netlib's own compression.
func isPackedHeader(r *record) bool {
	return r.fields() == 8 && len(bytes.Trim(r.text, "0123456789 ")) == 0
}
