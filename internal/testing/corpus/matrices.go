package corpus

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ipcg/ipcg/csc"
)

// A Kind says what system a matrix poses.
type Kind string

// The kinds, as the index spells them.
const (
	Definite     Kind = "spd" // A·x = b, with A symmetric and positive definite
	LeastSquares Kind = "lsq" // min ‖b − A·x‖₂
)

// A Matrix is a file in the Matrix Market format.
type Matrix struct {
	Name, Path string
	Kind       Kind
}

// Matrices returns the matrices of a kind. It skips the test if they are
// absent, unless IPCG_MATRICES says where they should be.
func Matrices(tb testing.TB, kind Kind) []Matrix {
	tb.Helper()
	dir, entries := readIndex(tb, "IPCG_MATRICES", "matrices", "file", "kind")
	var matrices []Matrix
	for _, e := range entries {
		if Kind(e["kind"]) == kind {
			matrices = append(matrices, Matrix{strings.TrimSuffix(e["file"], ".mtx.gz"), filepath.Join(dir, e["file"]), kind})
		}
	}
	return matrices
}

// Read reads the matrix.
func (m Matrix) Read(tb testing.TB) *csc.Matrix {
	tb.Helper()
	file, err := os.Open(m.Path)
	if err != nil {
		tb.Fatal(err)
	}
	defer file.Close()
	a, err := csc.ReadMarket(file)
	if err != nil {
		tb.Fatalf("%s: %v", m.Path, err)
	}
	return a
}

// System reads the matrix, and makes a right-hand side from a seeded vector in
// [−1, 1): A times that vector if A is Definite, and else the vector itself.
func (m Matrix) System(tb testing.TB) (a *csc.Matrix, b []float64) {
	tb.Helper()
	a = m.Read(tb)
	rows, cols := a.Dims()
	rng, seeded := rand.New(rand.NewPCG(1, uint64(rows))), make([]float64, rows)
	for i := range seeded {
		seeded[i] = 2*rng.Float64() - 1
	}
	if m.Kind != Definite {
		return a, seeded
	}
	if rows != cols {
		tb.Fatalf("%s is %d×%d, not square", m.Path, rows, cols)
	}
	b = make([]float64, rows)
	a.MulVec(b, seeded)
	return a, b
}
