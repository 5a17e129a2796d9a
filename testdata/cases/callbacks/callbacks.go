// Package callbacks holds cases about closures that other functions call, and small methods.
package callbacks

import "sort"

func Search(s []int, x int) int {
	return sort.Search(len(s), func(i int) bool {
		return s[i] >= x // proved
	})
}

func SearchOneTooMany(s []int, x int) int {
	return sort.Search(len(s)+1, func(i int) bool {
		return s[i] >= x // unsafe
	})
}

func upTo(n int) func(func(int) bool) {
	return func(yield func(int) bool) {
		for i := 0; i < n && yield(i); i++ {
		}
	}
}

func each(n int, visit func(int)) {
	for i := range n {
		visit(i)
	}
}

func Each(s []int) {
	each(len(s), func(i int) {
		s[i] = 0 // proved
	})
}

var Kept func(int)

func eachAndKeep(n int, visit func(int)) {
	each(n, visit)
	Kept = visit
}

func EachAndKeep(s []int) {
	eachAndKeep(len(s), func(i int) {
		s[i] = 0 // unsafe
	})
}

func EachAndCall(s []int) {
	visit := func(i int) {
		s[i] = 0 // unsafe
	}
	each(len(s), visit)
	visit(len(s))
}

func RangeOneTooFar(s []int) {
	for i := range upTo(len(s) + 1) {
		s[i] = 0 // unsafe
	}
}

// Bound knows the values that an escaping closure has bound.
func Bound(s []int) func() int {
	if len(s) < 2 {
		return nil
	}
	return func() int {
		return s[1] // proved
	}
}

// BoundMemory fails if the closure runs after *p has shrunk.
func BoundMemory(p *[]int) func() int {
	if len(*p) < 2 {
		return nil
	}
	return func() int {
		return (*p)[1] // unsafe
	}
}

// Deferred fails because the deferred call runs after *p has shrunk.
func Deferred(p *[]int) {
	if len(*p) < 2 {
		return
	}
	defer func() {
		(*p)[1] = 0 // unsafe
	}()
	*p = nil
}
