package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"syscall"
	"time"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/ipm"
)

// The command solves once. Its heap is a few large arrays without pointers, so
// collecting often keeps the peak low at little cost; but a small model, like the
// reading of any, is done before that pays.
const (
	largeModel       = 1 << 18 // nonzeros
	lineWeight       = 8       // the nonzeros that take as much memory as a row or a column
	looseGC, tightGC = 400, 20
	// Huge pages speed up long runs over large arrays, but each must be cleared whole, which
	// can double a short run. The interior point method gains from an input of leastInteriorFile
	// bytes. The simplex method is often done at once, and gains from leastFile.
	leastInteriorFile, leastFile = 1 << 16, 1 << 22
	// The heap that asks for them takes address space, not memory, but each gigabyte
	// of it costs a few milliseconds. So it is in proportion to the input.
	heapPerByte, mostAdvised = 1 << 10, 1 << 30
)

// tuneForReading sets up the process's memory before the input is read.
func tuneForReading(input string, opt ipm.Options) {
	least := int64(leastFile)
	if opt.Algorithm == ipm.Interior || opt.NoCrossover || opt.Precond != ipm.Auto {
		least = leastInteriorFile
	}
	if info, err := os.Stat(input); err != nil || !info.Mode().IsRegular() {
		preferHugePages(mostAdvised)
	} else if info.Size() >= least {
		preferHugePages(heapPerByte * int(min(info.Size(), mostAdvised/heapPerByte)))
	}
	setGC(looseGC)
}

// tuneForSolving does so afterwards.
func tuneForSolving(p *ipcg.Problem) {
	rows, cols := p.A.Dims()
	if int64(p.A.Nonzeros())+lineWeight*(int64(rows)+int64(cols)) >= largeModel {
		setGC(tightGC)
	}
}

func setGC(percent int) {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(percent)
	}
}

// limitThreads confines the whole process, collector included, to n cores, as
// -threads promises; or for 0, to the whole CPUs of its quota. It returns how many it has.
func limitThreads(n int) int {
	if n == 0 {
		n = run.ReadLimits().CPUs
	}
	if n < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(n)
	}
	return runtime.GOMAXPROCS(0)
}

// useKernels refuses an IPCG_KERNELS that the library would pass over in silence.
func useKernels() error {
	name := os.Getenv("IPCG_KERNELS")
	if name == "" {
		return nil
	}
	if err := asm.Use(name); err != nil {
		return usagef("IPCG_KERNELS: %w", err)
	}
	return nil
}

const (
	// echoWindow is the time within which a second signal counts as the first
	// again: timeout(1) sends one to the process and another to its group.
	echoWindow = 100 * time.Millisecond
	// A shell reports death by a signal as 128 plus its number.
	exitOnInterrupt, exitOnTerminate = 128 + 2, 128 + 15
)

// interruptible returns a context that ends at the first Ctrl-C, SIGTERM or hangup.
// A second one ends the process.
func interruptible() context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	signals := make(chan os.Signal, 2)
	const hangup = syscall.Signal(1) // SIGHUP, which not every system names
	for _, s := range []os.Signal{hangup, os.Interrupt, syscall.SIGTERM} {
		if !signal.Ignored(s) { // as by nohup, or by a shell for a job in the background
			signal.Notify(signals, s)
		}
	}
	go func() {
		<-signals
		first := time.Now()
		cancel()
		go fmt.Fprintln(os.Stderr, "ipcg: stopping; interrupt again to quit at once") // may block on a full pipe
		for s := range signals {
			if time.Since(first) < echoWindow {
				continue
			}
			temporary.abandon()
			if s == os.Interrupt {
				os.Exit(exitOnInterrupt)
			}
			os.Exit(exitOnTerminate)
		}
	}()
	return ctx
}
