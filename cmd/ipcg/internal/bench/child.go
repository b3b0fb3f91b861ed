package bench

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A tail keeps at least the last tailSize bytes written to it.
type tail []byte

const tailSize = 32 << 10

func (t *tail) Write(p []byte) (int, error) {
	*t = append(*t, p...)
	if len(*t) > 2*tailSize {
		*t = slices.Delete(*t, 0, len(*t)-tailSize)
	}
	return len(p), nil
}

func (t tail) lastLine() string {
	text := bytes.TrimSpace(t)
	return string(text[bytes.LastIndexByte(text, '\n')+1:])
}

// childEnvironment lets a peer's BLAS choose its own kernels for this CPU, and holds it to the thread count.
func childEnvironment(threads int) []string {
	env := slices.DeleteFunc(os.Environ(), func(v string) bool {
		return strings.HasPrefix(v, "OPENBLAS_CORETYPE=") || strings.HasPrefix(v, "OPENBLAS_L2_SIZE=")
	})
	n := strconv.Itoa(threads)
	return append(env, "OPENBLAS_NUM_THREADS="+n, "OMP_NUM_THREADS="+n)
}

// pipeDelay is how long to wait for output from what a child left running.
const pipeDelay = time.Second

// execute runs m on j and fills in the results in r. If killAfter is not 0 it
// ends the process then, and reports that it did.
func (m *Method) execute(ctx context.Context, j job, killAfter time.Duration, r *Run) (killed bool, err error) {
	args, err := m.args(j)
	if err != nil {
		return false, err
	}
	childCtx := ctx
	if killAfter > 0 {
		var cancel context.CancelFunc
		childCtx, cancel = context.WithTimeout(ctx, killAfter)
		defer cancel()
	}
	var stdout, stderr tail
	cmd := exec.CommandContext(childCtx, m.program, args...)
	cmd.Dir, cmd.Env, cmd.WaitDelay = j.dir, childEnvironment(j.threads), pipeDelay
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	isolate(cmd)

	began := time.Now()
	exitErr := cmd.Run()
	r.Seconds = time.Since(began).Seconds()
	killed = exitErr != nil && childCtx.Err() != nil
	switch {
	case ctx.Err() != nil:
		return false, ctx.Err()
	case cmd.ProcessState != nil:
		r.PeakBytes = peakMemory(cmd.ProcessState)
	case !killed:
		return false, fmt.Errorf("%s: %w", m.label, exitErr)
	}
	if killed {
		return true, nil
	}
	m.parse(j, stdout, r)
	if r.Status == "" || r.Status == optimal && math.IsNaN(r.Objective) || !cmd.ProcessState.Exited() {
		r.Status, r.Message = crashed, cmp.Or(r.Message, stderr.lastLine(), strings.TrimSpace(stdout.lastLine()+" ("+cmd.ProcessState.String()+")"))
	}
	if r.Status != optimal {
		r.Objective = 0
	}
	return false, nil
}
