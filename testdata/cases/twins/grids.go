package twins

func Flat(w, h uint16) {
	g := make([]byte, int(w)*int(h))
	for y := range int(h) {
		for x := range int(w) {
			g[y*int(w)+x]++ // proved
		}
	}
}

func FlatByHeight(w, h uint16) {
	g := make([]byte, int(w)*int(h))
	for y := range int(h) {
		for x := range int(w) {
			g[y*int(h)+x]++ // unsafe
		}
	}
}

func FlatOverflowing(w, h uint16) {
	g := make([]byte, w*h)
	for y := range int(h) {
		for x := range int(w) {
			g[y*int(w)+x]++ // unsafe
		}
	}
}

func Blocks(b []byte, n int) {
	for i := 0; n > 0 && i < len(b)/n; i++ {
		clear(b[i*n : (i+1)*n]) // proved
	}
}

func BlocksAndRest(b []byte, n int) {
	for i := 0; n > 0 && i <= len(b)/n; i++ {
		clear(b[i*n : (i+1)*n]) // unsafe
	}
}

func Rows(a, b string) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
	}
	for i := 1; i <= len(a); i++ {
		for j := 1; j <= len(b); j++ {
			d[i][j] = d[i-1][j-1] + 1 // proved
		}
	}
	return d[len(a)][len(b)] // proved
}

func RowsButTheFirst(a, b string) {
	d := make([][]int, len(a)+1)
	for i := 1; i < len(d); i++ {
		d[i] = make([]int, len(b)+1)
	}
	for i := 1; i <= len(a); i++ {
		d[i-1][0]++ // unsafe
	}
}

func RowsOfSome(n uint8, wanted func(int) bool) {
	d := make([][]int, n)
	for i := range d {
		if wanted(i) {
			d[i] = make([]int, 1)
		}
	}
	for i := range d {
		d[i][0]++ // unsafe
	}
}

func RowsCutLater(n uint8, k int) {
	d := make([][]int, n)
	for i := range d {
		d[i] = make([]int, 1)
	}
	for i := range d {
		d[i][0]++ // unsafe
		d[k] = nil
	}
}

func Triangle(n uint8) {
	d := make([][]int, n)
	for i := range d {
		d[i] = make([]int, i+1)
	}
	for i := range d {
		d[i][i]++   // proved
		d[i][i+1]++ // unsafe
	}
}

// ElementBeforeItsCheck has a negative index that no element is read with.
func ElementBeforeItsCheck(i int, t *[2]int) {
	var a [4]int
	for j := range a {
		a[j] = 1
	}
	k := 1
	if i >= 0 && i < 4 {
		k = a[i]
	}
	if i < 0 {
		t[k+1]++ // unsafe
	}
}
