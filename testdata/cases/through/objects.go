package through

type Account struct {
	Balance int
	Heir    *Account
}

func open(balance int) *Account { return &Account{Balance: balance} }

// Each call of open makes an object of its own.
func TwoFromOneSite() {
	a, b := open(10), open(20)
	a.Balance++
	//facet:assert a.Balance == 11 && b.Balance == 20 // proved
	_ = b
}

func Discovered(a *Account) {
	heir := a.Heir
	heir.Balance = 7
	//facet:assert a.Heir.Balance == 7 // proved
	a.Balance = 8
	//facet:assert heir.Balance == 7 || heir.Balance == 8 // proved
	//facet:assert heir.Balance == 7 // unsafe
}

var Bank *Account

var opened int

func Static(a *Account) {
	before := opened
	opened++
	//facet:assert opened == before+1 // proved
	a.Balance = 1
	Bank.Balance = 2
	//facet:assert Bank.Balance == 2 && 1 <= a.Balance && a.Balance <= 2 // proved
	//facet:assert a.Balance == 1 // unsafe
	_ = before
}

// One element stands for all of them, and a passed check is a fact.
func Elements(n, i, j int) {
	marks := make([]int, n)
	marks[i] = 6
	//facet:assert len(marks) == n && 0 <= i && i < n // proved
	mark := marks[j]
	//facet:assert mark == 0 || mark == 6 // proved
	//facet:assert mark == 6 // unsafe
	_ = mark
}

// Each case remembers which object the pointer refers to.
func ObjectOfEachCase(amount int) {
	savings, loan := &Account{}, &Account{}
	target, code := savings, 1
	if amount < 0 {
		target, code = loan, 2
	}
	target.Balance = code
	//facet:assert amount >= 0 && savings.Balance == 1 && loan.Balance == 0 || amount < 0 && savings.Balance == 0 && loan.Balance == 2 // proved
}

// A branch that numbers rule out adds no alias.
func DeadAlias(age int) {
	own, parents := &Account{}, &Account{}
	if age >= 18 {
		payer := own
		if age < 16 {
			payer = parents
		}
		payer.Balance = -5
		//facet:assert own.Balance == -5 && parents.Balance == 0 // proved
	}
}

func Generations(a *Account) {
	mine, n := &Account{Balance: 3}, 0
	for ; a != nil; a = a.Heir {
		a.Balance = n
		n++
	}
	//facet:assert a == nil && n >= 0 && mine.Balance == 3 // proved
	_ = mine
}

type tariff interface {
	setFee(int)
	charge(int) int
}

type flat struct{ fee int }

func (t *flat) setFee(fee int)       { t.fee = fee }
func (t *flat) charge(units int) int { return t.fee + units }

type peak struct{ fee int }

func (t *peak) setFee(fee int)       { t.fee = fee }
func (t *peak) charge(units int) int { return t.fee + 3*units }

func (a *Account) set(balance int) { a.Balance = balance }
func (a *Account) get() int        { return a.Balance }

func Dispatch(busy bool, people int) {
	meter := &Account{}
	if people > 1 {
		meter.set(20)
	} else {
		meter.set(2)
	}
	var t tariff = &flat{}
	if busy {
		t = &peak{}
	}
	t.setFee(100)
	bill := t.charge(meter.get())
	//facet:assert people > 1 && (bill == 120 || bill == 160) || people <= 1 && (bill == 102 || bill == 106) // proved
	//facet:assert bill <= 120 // unsafe
	_ = bill
}

type log struct{ last []int }

func row(width int, l *log) [][]int {
	cells := make([][]int, width)
	for x := 1; x <= width; x++ {
		cell := []int{0}
		if x%4 == 0 {
			cell = make([]int, 3*x-1)
		}
		cells[x-1] = cell // proved
		l.last = make([]int, 1)
	}
	return cells
}

// The loop's bound survives the call in its body.
func Triangle(height int) [][][]int {
	l, rows := &log{}, make([][][]int, height)
	for y := 1; y <= height; y++ {
		cells := row(y, l)
		//facet:assert 1 <= y && y <= height && len(cells) == y // proved
		rows[y-1] = cells // proved
	}
	return rows
}

type Sheet struct {
	Rows   [][][]int
	Height int
}

func (s *Sheet) Fill(l *log) {
	s.Rows = make([][][]int, s.Height)
	for y := 0; y < s.Height; y++ {
		s.Rows[y] = row(y, l) // proved
	}
}

func (s *Sheet) grow() { s.Height++ }

func (s *Sheet) FillGrowing() {
	s.Rows = make([][][]int, s.Height)
	for y := 0; y < s.Height; y++ {
		s.Rows[y] = nil // unsafe
		s.grow()
	}
}
