package lp

import (
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/ipcg/ipcg/internal/testing/listing"
	"github.com/ipcg/ipcg/ipm"
)

// checkList reads and solves the files of a list, whose columns are the file, the
// status, and the objective or a part of the error.
func checkList(t *testing.T, o Reader, path string) {
	list, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(list)), "\n")[1:] {
		fields := strings.Split(line, "\t")
		file, status, detail := fields[0], fields[1], fields[2]
		t.Run(file, func(t *testing.T) {
			p, _, err := o.ReadFile(filepath.Join(filepath.Dir(path), file))
			if status == "error" || err != nil {
				if status != "error" || err == nil || !strings.Contains(err.Error(), detail) {
					t.Fatalf("got the error %v, want %s %s", err, status, detail)
				}
				return
			}
			checkRoundTrip(t, p)
			result, err := ipm.Solve(t.Context(), p, ipm.Options{})
			if err != nil {
				t.Fatal(err)
			}
			want, _ := strconv.ParseFloat(detail, 64)
			if result.Status.String() != status || status == "optimal" && math.Abs(result.Objective-want) > 1e-7*(1+math.Abs(want)) {
				t.Errorf("got %v %v, want %s %s", result.Status, result.Objective, status, detail)
			}
		})
	}
}

func TestInputs(t *testing.T) {
	checkList(t, Reader{}, "testdata/expected.tsv")
	checkList(t, Reader{Relax: true}, "testdata/expected-relax.tsv")
}

func TestPublishedFiles(t *testing.T) {
	const list = "../../../shared/lpfiles/expected.tsv"
	if _, err := os.Stat(list); err != nil {
		t.Skipf("no published LP files: %v", err)
	}
	checkList(t, Reader{Relax: true}, list)
}

func TestFileOfAnEarlierRelease(t *testing.T) {
	p, warnings, err := Reader{}.ReadFile("testdata/written-by-144b72e.lp")
	if err != nil || len(warnings) > 0 {
		t.Fatal(err, warnings)
	}
	const want = "max 3 a|b 2 gen -1 ,50% 0 2e; +5; x[1]: 1 a|b 1 gen in [1,4]; bounds: 1 a|b 1 2e; in [0,+Inf]; " +
		"a|b: 1 gen -1 ,50% in [0,0]; none: 1 gen in [-Inf,+Inf]; a|b in [0,3]; ,50% in [-Inf,+Inf]"
	if got := listing.Describe(p); got != want || p.Name != "odd names" || p.ObjectiveName != "end" {
		t.Errorf("got  %s in %q, %q\nwant %s", got, p.Name, p.ObjectiveName, want)
	}
}
