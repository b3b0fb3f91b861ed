package main

import (
	"cmp"
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/klauspost/cpuid/v2"

	"github.com/ipcg/ipcg/asm"
)

const versionHelp = `Usage: ipcg version

Shows the version, the CPU, and the kernels in use. IPCG_KERNELS in the
environment selects any of those available.

Example:
  IPCG_KERNELS=go ipcg version
`

func versionCommand(args []string) (int, error) {
	operands, err := parseArgs(newFlagSet("version"), args, versionHelp)
	if err != nil {
		return 0, err
	}
	if len(operands) > 0 {
		return 0, usagef("version takes no arguments, but got %q", operands)
	}
	if err := useKernels(); err != nil {
		return 0, err
	}
	version := "(devel)"
	if info, ok := debug.ReadBuildInfo(); ok {
		version = cmp.Or(info.Main.Version, version)
	}
	_, err = fmt.Printf("ipcg     %s\ngo       %s %s/%s\ncpu      %s; %d threads\nkernels  %s (available: %s)\n",
		version, runtime.Version(), runtime.GOOS, runtime.GOARCH,
		cmp.Or(strings.TrimSpace(cpuid.CPU.BrandName), "unknown"), runtime.GOMAXPROCS(0),
		asm.Kernels(), strings.Join(asm.Available(), ", "))
	return exitOK, err
}
