package ipm

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ipcg/ipcg/internal/driver"
	"github.com/ipcg/ipcg/internal/kkt"
)

// An Algorithm is a method for solving a linear program. The zero Algorithm is the
// choice between the two; see [Options].
type Algorithm uint8

const (
	// Interior is Mehrotra's predictor-corrector method, with crossover to a vertex.
	Interior = Algorithm(driver.Interior)
	// Simplex is the dual simplex method, and the primal where the basis is feasible.
	// If it can reach no checked status, the interior point method follows.
	Simplex = Algorithm(driver.Simplex)
)

// A Precond is a preconditioner, or a rule for choosing among them.
type Precond uint8

const (
	// Auto takes whatever is predicted to be cheapest, and changes course if it stalls.
	Auto = Precond(kkt.Auto)
	// Hybrid is controlled Cholesky and then splitting, never the complete factor.
	Hybrid = Precond(kkt.Hybrid)
	// CCF is the controlled Cholesky factor.
	CCF = Precond(kkt.Controlled)
	// Splitting is the preconditioner from a basis of A.
	Splitting = Precond(kkt.Splitting)
	// Cholesky is the complete factor.
	Cholesky = Precond(kkt.Complete)
	// Diagonal is the diagonal of A·D·Aᵀ: controlled Cholesky at η = −m.
	Diagonal = Precond(kkt.Diagonal)
	// Custom is Options.Custom.
	Custom = Precond(kkt.Custom)
	// LDL is the complete factor of the augmented system, which dense columns do not fill.
	LDL = Precond(kkt.LDL)
)

// A Variant is a form of conjugate gradients; see package cg.
type Variant uint8

// DefaultCG is the variant that measures fastest, which is PCG.
const (
	DefaultCG Variant = 0
	PCG               = Variant(kkt.PCG)
	CGNE              = Variant(kkt.CGNE)
	CGNR              = Variant(kkt.CGNR)
)

var (
	algorithmNames = []string{"auto", "interior", "simplex"}
	precondNames   = []string{"auto", "hybrid", "ccf", "splitting", "cholesky", "diagonal", "custom", "ldl"}
	variantNames   = []string{"default", "pcg", "cgne", "cgnr"}
)

func (a Algorithm) String() string { return nameOf(algorithmNames, a) }
func (p Precond) String() string   { return nameOf(precondNames, p) }
func (v Variant) String() string   { return nameOf(variantNames, v) }

// MarshalText returns the lower-case name, as the command's flag takes it.
func (a Algorithm) MarshalText() ([]byte, error) { return []byte(a.String()), nil }

// UnmarshalText parses a name, in any case.
func (a *Algorithm) UnmarshalText(text []byte) error { return parseName(algorithmNames, a, text) }

// MarshalText returns the lower-case name, as the command's flag takes it.
func (p Precond) MarshalText() ([]byte, error) { return []byte(p.String()), nil }

// MarshalText returns the lower-case name, as the command's flag takes it.
func (v Variant) MarshalText() ([]byte, error) { return []byte(v.String()), nil }

// UnmarshalText parses a name, in any case.
func (p *Precond) UnmarshalText(text []byte) error { return parseName(precondNames, p, text) }

// UnmarshalText parses a name, in any case.
func (v *Variant) UnmarshalText(text []byte) error { return parseName(variantNames, v, text) }

func nameOf[E ~uint8](names []string, e E) string {
	if int(e) < len(names) {
		return names[e]
	}
	return fmt.Sprintf("unknown(%d)", uint8(e))
}

func parseName[E ~uint8](names []string, e *E, text []byte) error {
	k := slices.Index(names, strings.ToLower(string(text)))
	if k < 0 {
		return fmt.Errorf("%q is none of %s", text, strings.Join(names, ", "))
	}
	*e = E(k)
	return nil
}
