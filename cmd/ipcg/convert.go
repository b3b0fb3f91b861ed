package main

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/ipcg/ipcg/mps"
	"github.com/ipcg/ipcg/mps/lp"
)

const convertHelp = `Usage: ipcg convert [flags] IN OUT

Writes the model in IN to OUT, with every number to the last bit. IN is MPS or
CPLEX LP, and - is standard input. OUT ends in .mps or .lp, and in .gz after that
to be compressed.

Examples:
  ipcg convert model.mps.gz model.lp
  ipcg convert -relax integer-model.lp relaxation.mps.gz

Flags:
  -names=false       call the rows R0, R1, ... and the columns C0, C1, ...
` + readerHelp

func convertCommand(args []string) (int, error) {
	var reader mps.Reader
	fs := newFlagSet("convert")
	defineReaderFlags(fs, &reader)
	names := fs.Bool("names", true, "")
	operands, err := parseArgs(fs, args, convertHelp)
	if err != nil {
		return 0, err
	}
	if len(operands) != 2 {
		return 0, usagef("want a model and the file to write, but got %q", operands)
	}
	out := &output{path: operands[1]}
	plain, compressed := strings.CutSuffix(strings.ToLower(out.path), ".gz")
	write, toLP := mps.Write, strings.HasSuffix(plain, ".lp")
	if !toLP && !strings.HasSuffix(plain, ".mps") {
		return 0, usagef("%s: the file to write must end in .mps, .lp, .mps.gz or .lp.gz", out.path)
	}
	if err := checkOutputs([]*output{out}, operands[:1]); err != nil {
		return 0, err
	}
	ctx := interruptible()
	m, err := readUntil(ctx, reader, operands[0])
	if stoppedBy(err) != 0 {
		return exitStopped, nil
	} else if err != nil {
		return 0, err
	}
	if !*names {
		m.Name, m.ObjectiveName, m.RowNames, m.ColNames = "", "", nil, nil
	}
	if toLP {
		write = lp.Write
		m.warnOfLPNames(out.path)
	}
	for _, w := range m.warnings {
		fmt.Fprintf(os.Stderr, "ipcg: warning: %s\n", w)
	}
	return exitOK, out.write(func(w io.Writer) error {
		if !compressed {
			return write(w, m.Problem)
		}
		zipped := gzip.NewWriter(w)
		return errors.Join(write(zipped, m.Problem), zipped.Close())
	})
}

// The longest names in an LP file that other solvers take.
const (
	longestForClp  = 100
	longestForGLPK = 255
)

// warnOfLPNames says where other solvers will not find the model's names in an LP file.
func (m *model) warnOfLPNames(path string) {
	warn := func(format string, args ...any) {
		m.warnings = append(m.warnings, path+": "+fmt.Sprintf(format, args...))
	}
	var escaped []string
	longest := ""
	for _, name := range slices.Concat(m.ColNames, m.RowNames, []string{m.ObjectiveName}) {
		written := lp.Name(name)
		if written != name {
			escaped = append(escaped, name)
		}
		if len(written) > len(longest) {
			longest = written
		}
	}
	if len(escaped) > 0 {
		warn("%q is written as %s, which ipcg reads back as it was; names so changed: %d in all", escaped[0], lp.Name(escaped[0]), len(escaped))
	}
	if len(longest) > longestForClp {
		warn("the name %.40s... has %d bytes as written: glpsol refuses a name over %d bytes, and Clp drops the names if one is over %d; -names=false avoids both",
			longest, len(longest), longestForGLPK, longestForClp)
	}
	if slices.Contains(m.RowNames, m.ObjectiveName) {
		warn("the objective and a row are both called %q, so Clp drops the names of the rows", m.ObjectiveName)
	}
}
