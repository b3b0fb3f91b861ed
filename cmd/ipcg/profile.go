package main

import (
	"bytes"
	"errors"
	"io"
	"runtime"
	"runtime/pprof"
	"runtime/trace"
)

// profiles hold what the runtime records until it can be written whole.
type profiles struct {
	flags      *solveFlags
	cpu, trace bytes.Buffer
}

func startProfiles(f *solveFlags) (p *profiles, err error) {
	p = &profiles{flags: f}
	if !f.memProfile.wanted() {
		runtime.MemProfileRate = 0
	}
	if f.cpuProfile.wanted() {
		err = pprof.StartCPUProfile(&p.cpu)
	}
	if f.trace.wanted() {
		err = errors.Join(err, trace.Start(&p.trace))
	}
	return p, err
}

func (p *profiles) write() error {
	return errors.Join(
		p.flags.cpuProfile.write(func(w io.Writer) error {
			pprof.StopCPUProfile()
			_, err := p.cpu.WriteTo(w)
			return err
		}),
		p.flags.trace.write(func(w io.Writer) error {
			trace.Stop()
			_, err := p.trace.WriteTo(w)
			return err
		}),
		p.flags.memProfile.write(func(w io.Writer) error {
			runtime.GC() // the profile ends at the last collection
			return pprof.Lookup("allocs").WriteTo(w, 0)
		}),
	)
}
