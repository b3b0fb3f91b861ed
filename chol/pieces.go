package chol

import "github.com/ipcg/ipcg/internal/run"

const (
	// pieceProducts is the work that repays handing a piece of the top to another thread.
	pieceProducts = 1 << 17
	// A block with more than 1/fewPieces of the top's work is cut into thinRows at a time.
	fewPieces, thinRows = 8, blockRows / 4
)

// A spot is a row of a panel at which a strip starts.
type spot struct{ panel, row int32 }

// after returns the spot so many rows on, or the start of the next panel.
func (ps *panels) after(s spot, rows int32) spot {
	s.row += rows
	if s.row >= ps.list[s.panel].height {
		return spot{panel: s.panel + 1}
	}
	return s
}

// rowsBetween counts the rows of from's panel up to a later spot.
func (ps *panels) rowsBetween(from, to spot) int32 {
	if to.panel > from.panel {
		return ps.list[from.panel].height - from.row
	}
	return to.row - from.row
}

// cutTop gathers the rows of the top, in order, into pieces. No result depends on the cut.
func (ps *panels) cutTop() {
	at, end := spot{panel: ps.topPanel()}, spot{panel: int32(len(ps.list))}
	total := 0.0
	for k := at.panel; k < end.panel; k++ {
		total += ps.products(&ps.list[k])
	}
	ps.pieces = run.Empty(ps.pieces, len(ps.list)+1)
	gathered, perRow, rows := float64(pieceProducts), 0.0, int32(0)
	for at != end {
		if p := &ps.list[at.panel]; at.row == 0 {
			perRow, rows = ps.products(p)/float64(p.height), blockRows
			if perRow*float64(min(p.height, blockRows)) > total/fewPieces {
				rows = thinRows
			}
		}
		if gathered >= pieceProducts {
			ps.pieces, gathered = append(ps.pieces, at), 0
		}
		next := ps.after(at, rows)
		at, gathered = next, gathered+perRow*float64(ps.rowsBetween(at, next))
	}
	ps.pieces = append(ps.pieces, end)
}

// products returns the work of factoring a panel.
func (ps *panels) products(p *panel) float64 {
	products := float64(p.height) * float64(p.cols*p.cols) / 2
	for _, u := range ps.updates[p.updatesAt:p.updatesEnd] {
		source := &ps.list[u.source]
		products += float64(source.height-u.from) * float64((u.to-u.from)*source.cols)
	}
	return products
}
