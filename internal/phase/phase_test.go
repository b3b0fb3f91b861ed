package phase

import (
	"context"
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
	ctx := context.WithValue(caller, Key{}, &c)
	c.Start(caller)
	previous := Enter(ctx, Factor)
	if !labelled(t, `"ipcg":"factor", "job":"7"`) {
		t.Error("no label inside the phase")
	}
	if Leave(ctx, previous); !labelled(t, `"ipcg":"other", "job":"7"`) {
		t.Error("the label outlasts its phase")
	}
	if c.Stop(); !labelled(t, `"job":"7"`) {
		t.Error("the caller's labels are not restored")
	}
}
