// Package elements holds cases about what arrays and maps contain.
package elements

func LocalTable(i uint) int {
	widths := [4]int{1, 2, 4, 3}
	var t [5]int
	for ; i < 4; i++ {
		t[widths[i]]++ // proved
	}
	return t[0]
}

func LocalTableTooWide(i uint) int {
	widths := [4]int{1, 2, 5, 3}
	var t [5]int
	for ; i < 4; i++ {
		t[widths[i]]++ // unsafe
	}
	return t[0]
}

func Positions(s []byte) (sum byte) {
	if len(s) == 0 {
		return 0
	}
	order := make([]int, len(s))
	for i := range order {
		order[i] = len(s) - 1 - i
	}
	for _, at := range order {
		sum += s[at] // proved
	}
	return sum
}

func PositionsOneOff(s []byte) (sum byte) {
	order := make([]int, len(s))
	for i := range order {
		order[i] = len(s) - i
	}
	for _, at := range order {
		sum += s[at] // unsafe
	}
	return sum
}

// TwoLoads fails if two elements of one array are taken to be equal.
func TwoLoads() (sum int) {
	var a [4]int
	for i := range a {
		a[i] = i
	}
	var t [1]int
	for i := range a {
		for j := range a {
			sum += t[a[i]-a[j]] // unsafe
		}
	}
	return sum
}

// GuardedElement fails if a test of one element is taken for a test of all.
func GuardedElement() (sum int) {
	var a [4]int
	for i := range a {
		a[i] = i
	}
	var t [1]int
	for i := range a {
		if a[i] == 0 {
			for j := range a {
				sum += t[a[j]] // unsafe
			}
		}
	}
	return sum
}

func HandedOut(fill func([]int)) (sum int) {
	a := make([]int, 4)
	fill(a)
	var t [1]int
	for _, x := range a {
		sum += t[x] // unsafe
	}
	return sum
}

func SameKey(m map[string][]int, k string) int {
	if len(m[k]) > 2 {
		return m[k][2] // proved
	}
	return 0
}

func OtherKey(m map[string][]int, k, l string) int {
	if len(m[k]) > 2 {
		return m[l][2] // unsafe
	}
	return 0
}

func DeletedThroughAlias(m, n map[string][]int, k, l string) int {
	if len(m[k]) > 2 {
		delete(n, l)
		return m[k][2] // unsafe
	}
	return 0
}

func forget(m map[int][]int) { clear(m) }

func ClearedByCallee(m map[int][]int) int {
	if len(m[1]) > 2 {
		forget(m)
		return m[1][2] // unsafe
	}
	return 0
}

func StoredEntry(m map[int]int, k int) int {
	var t [2]int
	m[k] = 1
	return t[m[k]] // proved
}

// StoredUnderNaN fails for a NaN, which finds no entry.
func StoredUnderNaN(m map[float64]int, k float64) int {
	var t [2]int
	m[k] = 1
	return t[m[k]-1] // unsafe
}

type counter struct{ N int }

// DeadLeak keeps its facts across f, since the branch that would give c away is never taken.
func DeadLeak(i uint8, keep **counter, f func()) int {
	c := &counter{N: 1}
	if j := int(i) + 1; j <= int(i) {
		*keep = c
	}
	f()
	var t [2]int
	return t[c.N] // proved
}

func LiveLeak(i uint8, keep **counter, f func()) int {
	c := &counter{N: 1}
	if j := i + 1; j <= i {
		*keep = c
	}
	f()
	var t [2]int
	return t[c.N] // unsafe
}

// CopiedArray fails if the elements of a copy are taken to be equal.
func CopiedArray(p *[4]int) (sum int) {
	var a [4]int
	a = *p
	var t [1]int
	for i := range 4 {
		for j := range 4 {
			sum += t[a[i]-a[j]] // unsafe
		}
	}
	return sum
}

var (
	grownInPlace = []int{1}
	overwritten  = [1]int{1}
)

func overwrite(s []int) { s[0] = 9 }

func Overwrite() {
	overwrite(grownInPlace)
	overwrite(overwritten[:])
}

func ReadOverwritten() int {
	var t [2]int
	x := grownInPlace[0] // proved
	x = t[x]             // unsafe
	return t[overwritten[0]] // unsafe
}
