// Sums is an example for "facet slice".
package main

import "fmt"

type sums struct{ plain, squares int }

func main() {
	var s sums
	for i := range 4 {
		s.plain += i
		s.squares += i * i
	}
	fmt.Println(s.squares)
	fmt.Println(s.plain)
}
