package through

func Wheels(cars int) {
	wheels, each := 0, 4
	for c := 0; c < cars; c++ {
		//facet:assert wheels == 4*c && c < cars // proved
		wheels += each
	}
	//facet:assert cars <= 0 && wheels == 0 || cars > 0 && wheels == 4*cars // proved
}

// With a step that is not constant the total is not linear, but an idle loop is still told apart.
func Wages(days, rate int) {
	total := 0
	for d := 0; d < days; d++ {
		//facet:assert d > 0 || total == 0 // proved
		total += rate
	}
	//facet:assert days > 0 || total == 0 // proved
	//facet:assert total >= 0 // unsafe
}

// SortByHeap counts from 1, and leaves keys[0] alone.
func SortByHeap(keys []int) {
	last := len(keys) - 1
	if last < 2 {
		return
	}
	root := last/2 + 1
	//facet:assert last+1 <= 2*root && 2*root <= last+2 // proved
	for last >= 2 {
		if root >= 2 {
			root--
		} else {
			//facet:assert root == 1 // proved
			keys[1], keys[last] = keys[last], keys[1] // proved
			last--
		}
		for parent := root; 2*parent <= last; {
			child := 2 * parent
			if child < last && keys[child] < keys[child+1] { // proved
				child++
				//facet:assert child == 2*parent+1 && child <= last // proved
			}
			if keys[parent] >= keys[child] { // proved
				break
			}
			keys[parent], keys[child] = keys[child], keys[parent] // proved
			parent = child
		}
	}
	//facet:assert root >= 1 && last == 1 // proved
}
