package bench

import (
	"encoding/binary"
	"fmt"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"
)

func inUTF16(text string, order binary.AppendByteOrder) string {
	var file []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + text)) {
		file = order.AppendUint16(file, unit)
	}
	return string(file)
}

func TestIndexAsSpreadsheetsSaveIt(t *testing.T) {
	const plain = "file\tstatus\tobjective\tspeed\tpaper\tnote\nÉ.mps\toptimal\t-2.5\tlarge\tyes\t5\" wide\n\t\t\nb.mps\tinfeasible\n"
	for name, text := range map[string]string{
		"plain":     plain,
		"marked":    "\ufeff" + plain,
		"CR LF":     strings.ReplaceAll(plain, "\n", "\r\n"),
		"CR":        strings.ReplaceAll(plain, "\n", "\r"),
		"UTF-16 LE": inUTF16(plain, binary.LittleEndian),
		"UTF-16 BE": inUTF16(plain, binary.BigEndian),
		"padded":    strings.ReplaceAll(plain, "\t", " \t "),
		"capitals":  strings.ReplaceAll(strings.ToUpper(plain), "B.MPS", "b.mps"),
		"quoted":    strings.NewReplacer("file", `"file"`, "É.mps", `"É.mps"`, "-2.5", `"-2.5"`, `5" wide`, "\"a\tb\"").Replace(plain),
	} {
		x, err := readIndex(write(t, filepath.Join(t.TempDir(), indexName), text))
		must(t, err)
		got := name
		for _, e := range x {
			got += fmt.Sprintf("; %s %v %q", modelName(e.path), e.want, e.sets)
		}
		expect(t, got, name+`; É {optimal -2.5} ["large" "paper"]; b {infeasible 0} [""]`)
	}
}

func TestReferenceFillsGaps(t *testing.T) {
	dir, header := t.TempDir(), "model\tpcg_cg\tpcg_ipm\tpcg_seconds\n"
	ref, err := ReadReference([]string{
		write(t, filepath.Join(dir, "1"), header+"a\t\t-\t3\nb\tFailed\n"),
		write(t, filepath.Join(dir, "2"), header+"a\t10\t20\t30\nb\t40\n"),
	})
	must(t, err)
	expect(t, fmt.Sprint(ref), "map[a:map[pcg_cg:10 pcg_ipm:20 pcg_seconds:3] b:map[pcg_cg:failed]]")
}

func TestBadReference(t *testing.T) {
	for text, want := range map[string]string{
		"":                      `names no column "model"`,
		"model,pcg_cg\na,1\n":   `cut at its tabs, names no column "model"`,
		"model\tpcg cg\na\t1\n": "gives no figure",
		"model\tpcg_cg\n\t1\n":  "ref:2: the line has figures, but names no model",
		"model\tpcg_cg\n":       "gives no figure",
		"model\tpcg_cg\tnote\n\na\t1\t\"open\nb\t2\n": "ref:3: a quote is not closed",
	} {
		_, err := ReadReference([]string{write(t, filepath.Join(t.TempDir(), "ref"), text)})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}
