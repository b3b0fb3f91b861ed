package text

import "fmt"

// Quoted is text from the input, which a message shows escaped and cut short.
type Quoted []byte

func (q Quoted) String() string {
	const longest = 100
	if len(q) > longest {
		return fmt.Sprintf("%q...", []byte(q[:longest]))
	}
	return fmt.Sprintf("%q", []byte(q))
}

// LimitError says that the input has more of what than a field of a Reader allows.
func LimitError[T int | int64](limit T, what, field string) error {
	return fmt.Errorf("more than the limit of %d %s (Reader.%s)", limit, what, field)
}
