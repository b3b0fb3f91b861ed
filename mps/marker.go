package mps

import (
	"fmt"

	"github.com/ipcg/ipcg/internal/text"
	"github.com/ipcg/ipcg/mps/internal/draft"
)

// isMarker reports whether r is a name, 'MARKER' and a type. The name may be
// missing, and an SOS has its own type before it.
func isMarker(r *record) bool {
	n := r.fields()
	if n < 2 || n > 4 {
		return false
	}
	// The last byte tells nearly every number from a type.
	kind := r.field(n - 1)
	if last := kind[len(kind)-1]; text.IsDigit(last) || last == '.' {
		return false
	}
	return keyword(r.field(n-2)) == "MARKER"
}

func (p *parser) readMarker(r *record) error {
	switch kind := r.field(r.fields() - 1); keyword(kind) {
	case "INTORG":
		p.columns.inMarkers = true
	case "INTEND":
		p.columns.inMarkers = false
	case "SOSORG", "SOSEND":
		return draft.Unsupported("this marker is of a special ordered set (SOS)")
	default:
		return fmt.Errorf("unknown marker %v, want 'INTORG' or 'INTEND'", text.Quoted(kind))
	}
	return nil
}
