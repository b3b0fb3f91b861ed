package lp_test

import (
	"log"
	"os"
	"strings"

	"github.com/ipcg/ipcg/mps/lp"
)

// Read a model as a person types it, and write it as any solver reads it.
func Example() {
	p, err := lp.Read(strings.NewReader(`
		max 3chairs + 2tables
		st
			wood: 1 <= chairs + tables <= 4
			hours[1]: chairs + 3 tables + 1 <= 10
		bounds
			chairs <= 3
		end`))
	if err != nil {
		log.Fatal(err)
	}
	p.Name = "shop"
	if err := lp.Write(os.Stdout, p); err != nil {
		log.Fatal(err)
	}
	// Output:
	// \Problem name: shop
	// \In names, % and two hexadecimal digits stand for that byte.
	// Maximize
	//  obj: + 3 chairs + 2 tables
	// Subject To
	//  wood: + chairs + tables - ~ipcg_range0 = 0
	//  hours%5B1%5D: + chairs + 3 tables <= 9
	// Bounds
	//  0 <= chairs <= 3
	//  1 <= ~ipcg_range0 <= 4
	// End
}
