package mps_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/mps"
)

func ExampleReadFile() {
	p, err := mps.ReadFile("../testdata/diet.mps")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(p.Name, p.RowNames, p.ColNames)
	// Output: DIET [energy protein calcium fat] [oats milk beans cheese]
}

func ExampleReader() {
	const file = `ROWS
 N cost
COLUMNS
 x cost 1
BOUNDS
 BV bounds x
ENDATA`
	_, err := mps.Read(strings.NewReader(file))
	fmt.Println(err)

	p, warnings, err := mps.Reader{Relax: true}.Read(strings.NewReader(file))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(p.ColLower, p.ColUpper, warnings)
	// Output:
	// line 6: column "x" is integer: only linear programs are supported; -relax (Reader.Relax) reads the continuous relaxation
	// [0] [1] [line 6: integer columns are read as continuous: 1 in all]
}

func ExampleWrite() {
	var b ipcg.Builder
	x := b.Var("x", 0, 4)
	b.Maximize(x.Times(1.5))
	b.Between("load", 1, 7, x.Times(2))
	p, err := b.Problem()
	if err != nil {
		log.Fatal(err)
	}
	if err := mps.Write(os.Stdout, p); err != nil {
		log.Fatal(err)
	}
	// Output:
	// NAME
	// OBJSENSE
	//     MAX
	// ROWS
	//  N  OBJ
	//  G  load
	// COLUMNS
	//     x         OBJ       1.5
	//     x         load      2
	// RHS
	//     RHS       load      1
	// RANGES
	//     RNG       load      6
	// BOUNDS
	//  UP BND       x         4
	// ENDATA
}
