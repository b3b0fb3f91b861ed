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
	"github.com/ipcg/ipcg/internal/buf"
	"github.com/ipcg/ipcg/internal/team"
	"github.com/ipcg/ipcg/ipm"
)

// The command solves once. Its heap is a few large arrays without pointers, so
// collecting as soon as some are given up keeps the peak low at little cost; but
// a small model, like the reading of any, is done before that pays.
const (
	largeModel       = 1 << 18 // nonzeros
	lineWeight       = 8       // the nonzeros that take as much memory as a row or a column
	looseGC, tightGC = 400, 10
	garbageWeight    = 3 // the bytes worth collecting, for each nonzero: 2 or 3% of the heap
	// The default method spends memory for speed, and lets so many times as much
	// garbage wait. Each collection stops every thread twice.
	autoSlack = 5
)

// tuneForReading sets up the process's memory before the model is read.
func tuneForReading() {
	buf.Lean = true
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(looseGC)
	}
}

// tuneForSolving does so afterwards. Until done is called, p may lack its names.
func tuneForSolving(p *ipcg.Problem, method ipm.Precond) (done func()) {
	rows, cols := p.A.Dims()
	size := int64(p.A.Nonzeros()) + lineWeight*(int64(rows)+int64(cols))
	if size < largeModel || os.Getenv("GOGC") != "" {
		return func() {}
	}
	done = stowNames(p)
	slack := 1
	if method == ipm.Auto {
		slack = autoSlack
	}
	buf.CollectAt = int64(slack) * garbageWeight * size
	debug.SetGCPercent(slack * tightGC)
	runtime.GC() // the solver then reuses the reader's memory
	return done
}

// limitThreads confines the whole process, collector included, to n cores, or
// to all if n is 0. It returns how many of them should read the input.
func limitThreads(n int, input string) (readers int) {
	if n > 0 && n < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(n)
	}
	const smallFile = 1 << 20 // too short for a second thread to unpack
	if info, err := os.Stat(input); err == nil && info.Mode().IsRegular() && info.Size() < smallFile {
		team.Reserve()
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
	signal.Notify(signals, append(hangup(), os.Interrupt, syscall.SIGTERM)...)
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
