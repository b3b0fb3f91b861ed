package run

import (
	"runtime/pprof"
	"strings"
	"testing"
)

// labelled reports whether some goroutine has exactly these labels.
func labelled(t *testing.T, labels string) bool {
	var dump strings.Builder
	if err := pprof.Lookup("goroutine").WriteTo(&dump, 1); err != nil {
		t.Fatal(err)
	}
	return strings.Contains(dump.String(), "labels: {"+labels+"}")
}

func TestPhaseJoinsTheCallersLabels(t *testing.T) {
	var c Clock
	caller := pprof.WithLabels(t.Context(), pprof.Labels("job", "7"))
	c.Start(caller)
	previous := c.Enter(Factor)
	if !labelled(t, `"ipcg":"factor", "job":"7"`) {
		t.Error("no label inside the phase")
	}
	if c.Enter(previous); !labelled(t, `"ipcg":"other", "job":"7"`) {
		t.Error("the label outlasts its phase")
	}
	if c.Stop(); !labelled(t, `"job":"7"`) {
		t.Error("the caller's labels are not restored")
	}
}
