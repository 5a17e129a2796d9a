package twins

// BoundBeforeCall fails because the low bound is finished before the call in the high one.
func BoundBeforeCall(s []int) []int {
	if len(s) < 2 {
		return nil
	}
	low := 9
	reset := func() int { low = 0; return 1 }
	return s[low+0 : reset()] // unsafe
}

// VariableAfterCall is safe because a bound that is a plain variable is read after the call.
func VariableAfterCall(s []int) []int {
	if len(s) < 2 {
		return nil
	}
	low := 9
	reset := func() int { low = 0; return 1 }
	return s[low:reset()] // proved
}

// SecondOfTupleFirst fails on its second line, which reads a variable that the first assigns.
func SecondOfTupleFirst(s []int, x int) (int, int) {
	var y int
	x, y = s[1],
		s[x&1] // unsafe
	return x, y
}

// LeftOfSumFirst fails on the left, which is checked before the right.
func LeftOfSumFirst(s []int, i uint) {
	s[min(i, 1)] += // unsafe
		s[1]
}
