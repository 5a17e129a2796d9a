package bugs

type Node struct {
	Next  *Node
	Value int
	Index map[int]int
}

func Inverted(n *Node) int {
	if n == nil {
		return n.Value // nil fails
	}
	return 0
}

func InvertedMended(n *Node) int {
	if n != nil {
		return n.Value // no nil
	}
	return 0
}

func WrongJoin(n *Node) bool {
	return n.Next != nil || n.Next.Value > 0 // nil fails
}

func Replaced(n *Node) int {
	if n.Next == nil {
		n.Next = new(Node)
		return n.Next.Value // no nil
	}
	return 0
}

func Filled(n *Node, fill func(*Node)) int {
	if n.Next == nil {
		fill(n)
		return n.Next.Value // no nil
	}
	return 0
}

func Message(err error) string {
	if err == nil {
		return err.Error() // nil fails
	}
	return ""
}

func Unmade(k int) *Node {
	n := &Node{}
	n.Index[k] = 1 // nil fails
	return n
}

func Made(k int) *Node {
	n := &Node{Index: map[int]int{}}
	n.Index[k] = 1 // no nil
	return n
}

func Declared() int {
	var n *Node
	return n.Value // nil fails
}

// Nothing says that the argument is nil.
func Trusting(n *Node) int {
	return n.Value // no nil
}
