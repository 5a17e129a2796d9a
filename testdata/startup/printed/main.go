// The runtime calls Error to print a panic, before the later initialisers have run.
package main

var (
	first, table []string
	ready        bool
)

func init() { first = make([]string, 2) }

func init() {
	if !ready {
		panic(notReady{})
	}
}

func init() { table = make([]string, 2) }

type notReady struct{}

func (notReady) Error() string {
	_ = first[1]    // proved
	return table[1] // unsafe
}

func main() {}
