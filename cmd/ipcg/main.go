// Command ipcg solves, describes and converts linear programs, and times solvers on them.
//
// "ipcg help COMMAND" lists a command's flags, and docs/command.md is the reference.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/ipcg/ipcg/ipm"
)

// started is when the process began; the time limit and all reported times count from it.
var started = time.Now()

const (
	exitOK         = 0
	exitError      = 1 // unreadable input, or an output that cannot be written
	exitUsage      = 2
	exitInfeasible = 3
	exitUnbounded  = 4
	exitStopped    = 5
	exitNumerical  = 6
)

func exitCode(s ipm.Status) int {
	switch s {
	case ipm.Optimal:
		return exitOK
	case ipm.Infeasible:
		return exitInfeasible
	case ipm.Unbounded:
		return exitUnbounded
	case ipm.IterationLimit, ipm.TimeLimit, ipm.Interrupted:
		return exitStopped
	}
	return exitNumerical
}

// A usageError is a fault in the command line or the environment.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// A command runs on its arguments. Its exit code counts only if the error is nil.
type command func(args []string) (int, error)

func lookup(name string) command {
	switch name {
	case "solve":
		return solveCommand
	case "info":
		return infoCommand
	case "convert":
		return convertCommand
	case "bench":
		return benchCommand
	case "version", "-version", "--version":
		return versionCommand
	case "help", "-h", "-help", "--help":
		return helpCommand
	}
	return nil
}

const overview = `ipcg solves linear programs by the interior point and the simplex method.

Usage:
  ipcg solve [flags] FILE             solve a model in MPS or CPLEX LP format
  ipcg info [flags] FILE              describe a model
  ipcg convert [flags] IN OUT         write a model as MPS or as LP
  ipcg bench [flags] FILE|FOLDER...   time methods and other solvers
  ipcg version                        show the version, CPU and kernels
  ipcg help COMMAND                   show a command's flags

Examples:
  ipcg solve model.mps
  ipcg solve model.mps.gz -time-limit 30s -solution answer.json
  ipcg info model.mps
  ipcg bench -peers highs,clp models/
`

func helpCommand(args []string) (int, error) {
	if len(args) == 0 || args[0] == "help" || strings.HasPrefix(args[0], "-") {
		_, err := fmt.Print(overview)
		return exitOK, err
	}
	cmd := lookup(args[0])
	if cmd == nil {
		return 0, usagef("unknown command %q", args[0])
	}
	return cmd([]string{"-h"})
}

func main() { os.Exit(dispatch(os.Args[1:])) }

func dispatch(args []string) int {
	if len(args) == 0 {
		fmt.Fprint(os.Stderr, overview)
		return exitUsage
	}
	cmd := lookup(args[0])
	if cmd == nil {
		fmt.Fprintf(os.Stderr, "ipcg: unknown command %q\n\n%s", args[0], overview)
		return exitUsage
	}
	code, err := cmd(args[1:])
	switch {
	case err == nil:
		return code
	case errors.Is(err, flag.ErrHelp):
		return exitOK
	case errors.As(err, new(usageError)):
		fmt.Fprintf(os.Stderr, "ipcg: %v\nRun 'ipcg %s -h' for help.\n", err, args[0])
		return exitUsage
	}
	fmt.Fprintf(os.Stderr, "ipcg: %v\n", err)
	return exitError
}
