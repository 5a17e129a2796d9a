package twins

func SameKey(m map[string]int, k string, t *[2]int) int {
	m[k] = 1
	return t[m[k]] // proved
}

func EqualKey(m map[string]int, k, other string, t *[2]int) int {
	m[k] = 1
	m[other] = 9
	return t[m[k]] // unsafe
}

// NaN is not equal to itself, so its entry is never found.
func FloatKey(m map[float64]int, k float64, t *[2]int) int {
	m[k] = 1
	return t[m[k]-1] // unsafe
}

func InterfaceKey(m map[any]int, k any, t *[2]int) int {
	m[k] = 1
	return t[m[k]-1] // unsafe
}

func GenericKey[K comparable](m map[K]int, k K, t *[2]int) int {
	m[k] = 1
	return t[m[k]-1] // unsafe
}

func Deleted(m map[int]int, k, other int, t *[2]int) int {
	m[k] = 1
	delete(m, other)
	return t[m[k]-1] // unsafe
}

func empty[M ~map[K]V, K comparable, V any](m M) { clear(m) }

func ClearedByGeneric(m map[int]int, t *[2]int) int {
	m[0] = 1
	empty(m)
	return t[m[0]-1] // unsafe
}

var registry = map[int]int{0: 1}

func Register(n int) { registry[0], registry[n] = n, n }

func Registered(t *[2]int) int {
	return t[len(registry)] // unsafe
}

func AllElements(i, j uint, t *[2]int) int {
	var a [4]int
	a[i%4] = 1
	return t[a[j%4]] // proved
}

func ElementByPointer(i, j uint, t *[2]int) int {
	var a [4]int
	p := &a[i%4]
	*p = 9
	return t[a[j%4]] // unsafe
}

func TwoElementsDiffer(i, j uint, t *[1]int) int {
	var a [4]int
	a[0] = 1
	return t[a[i%4]-a[j%4]] // unsafe
}

func FieldsOfTwoElements(i, j uint, t *[1]int) int {
	a := [2]Pair{{0, 0}, {1, 1}}
	return t[a[i%2].A-a[j%2].B] // unsafe
}

func ElementsGrow(n int, t *[3]int) int {
	var a [4]int
	for i := range n {
		a[i&3] = a[(i+3)&3] + 1
	}
	return t[a[n&3]] // unsafe
}

func ElementLeftAtZero(n int, j uint, t *[2]int) int {
	var a [4]int
	for i := 0; i < n && i < 4; i++ {
		a[i] = 1
	}
	return t[a[j%4]-1] // unsafe
}

func ElementsCopiedIn(from []int, j uint, t *[2]int) int {
	var a [4]int
	copy(a[1:], from)
	return t[a[j%4]] // unsafe
}
