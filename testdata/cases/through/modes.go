package through

import "math"

// drain names the tank that it emptied. Its constants say more than its summary does.
func drain(hour, closing int) int {
	litres, tank := 500, 0
	for ; hour < closing; hour++ {
		if hour < litres {
			for ; litres > 0; litres-- {
				tank = 1
			}
		} else {
			for ; litres > 0; litres-- {
				tank = 2
			}
		}
	}
	return tank
}

func ConstantArguments() {
	tank := drain(8, 17)
	//facet:assert tank == 1 // proved
	_ = tank
}

func OtherConstantArguments() {
	tank := drain(800, 817)
	//facet:assert tank == 1 // unsafe
	_ = tank
}

// firstAbove relates its result to its argument, which widening from a constant can lose.
func firstAbove(limit int) (n int) {
	for n <= limit {
		n++
	}
	return n
}

func RelationToArgument() {
	n := firstAbove(64)
	//facet:assert n == 65 // proved
	_ = n
}

func minutesInShift() int {
	hours, pause := 8, 30
	minutes := 60 * hours
	return minutes - pause
}

func side() int { return int(math.Sqrt(49)) }

func Results() {
	n := 1
	n = minutesInShift()
	//facet:assert n == 450 // proved
	n = side()
	//facet:assert n == 450 // unsafe
	_ = n
}

// wait never returns if there is anything to wait for.
func wait(pending int) (done int) {
	for done < pending {
		pending = done + 1
	}
	return done
}

func Waits(pending int, s []int) {
	done := wait(pending)
	//facet:assert pending <= 0 && done == 0 // proved
	wait(3)
	s[done] = 0 // unreachable
}

// meet can close a gap of one, and no wider.
func meet(low, high int) int {
	for low < high {
		if high-low == 1 {
			low++
			continue
		}
		for high <= low {
			high--
		}
	}
	return low + high
}

func Meets(low, high int, s []int) {
	sum := meet(low, high)
	//facet:assert low >= high && sum == low+high || high == low+1 && sum == 2*high // proved
	sum = meet(20, 21)
	//facet:assert sum == 42 // proved
	meet(20, 22)
	s[sum] = 0 // unreachable
}

func lastFare(stops, base int) (fare int) {
	for stop := 1; stop <= stops; stop++ {
		if stop%5 == 0 {
			//facet:assert stop >= 5 && stop <= stops // proved
			fare = base + 3*stop
		} else {
			fare = base
		}
	}
	return fare
}

func allFares(lines int) (fare int) {
	line := 1
	for ; line <= lines; line++ {
		fare = lastFare(line, fare)
		//facet:assert 1 <= line && line <= lines // proved
	}
	//facet:assert lines <= 0 && line == 1 || line == lines+1 // proved
	return fare
}

func Fares(n int) {
	base := allFares(n)
	//facet:assert n > 0 || base == 0 // proved
	fare := lastFare(2*n, base)
	//facet:assert n <= 0 && fare == 0 || n > 0 && (fare == base || fare == base+6*n) // proved
	_ = fare
}
