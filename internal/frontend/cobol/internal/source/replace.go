package source

// This file reads and applies the rules of REPLACING and REPLACE.

import (
	"slices"
	"strings"
)

type cursor struct {
	tokens []Token
	at     int
}

func (c *cursor) more() bool { return c.at < len(c.tokens) }

func (c *cursor) peek() Token {
	if !c.more() {
		return Token{Pos: c.tokens[len(c.tokens)-1].End()}
	}
	return c.tokens[c.at]
}

func (c *cursor) next() Token {
	t := c.peek()
	c.at = min(c.at+1, len(c.tokens))
	return t
}

func (c *cursor) accept(words ...string) bool {
	for i, word := range words {
		if c.at+i >= len(c.tokens) || !c.tokens[c.at+i].Is(word) {
			return false
		}
	}
	c.at += len(words)
	return true
}

func (c *cursor) period(statement string) {
	if t := c.next(); t.Kind != Period {
		panic(Errorf(t.Pos, "expected a period to end %s, found %s", statement, t))
	}
}

func (c *cursor) fileName() string {
	t := c.next()
	if t.Kind == EOF || t.Kind == Period || t.Kind == Bad {
		panic(Errorf(t.Pos, "expected the name of a copybook, found %s", t))
	}
	var name strings.Builder
	for name.WriteString(t.Text); c.peek().Glued && c.peek().Kind != Period; {
		name.WriteString(c.next().Text)
	}
	return name.String()
}

// rule replaces a run of words, or the start or end of one.
type rule struct {
	old, new          []Token
	leading, trailing bool
}

func (c *cursor) rules() []rule {
	var rules []rule
	for c.more() && c.peek().Kind != Period {
		at := c.peek().Pos
		r := rule{leading: c.accept("LEADING"), trailing: c.accept("TRAILING"), old: c.operand()}
		if !c.accept("BY") {
			panic(Errorf(c.peek().Pos, "expected BY, found %s", c.peek()))
		}
		if r.new = c.operand(); len(r.old) == 0 {
			panic(Errorf(at, "the text to replace is empty"))
		}
		rules = append(rules, r)
	}
	return rules
}

// operand reads pseudo-text, a literal, or a name with its qualifiers and subscripts.
func (c *cursor) operand() []Token {
	start := c.at
	first := c.next()
	if first.Is("==") {
		for !c.accept("==") {
			if c.next().Kind == EOF {
				panic(Errorf(first.Pos, "the pseudo-text has no closing =="))
			}
		}
		return c.tokens[start+1 : c.at-1]
	}
	for first.Kind == Punct && c.peek().Glued && c.peek().Kind != Period {
		c.next()
	}
	for c.accept("OF") || c.accept("IN") {
		c.next()
	}
	for c.accept("(") {
		for c.more() && !c.accept(")") {
			c.next()
		}
	}
	return c.tokens[start:c.at]
}

func spelling(tokens []Token) string {
	var text strings.Builder
	for _, t := range tokens {
		text.WriteString(t.Text)
	}
	return text.String()
}

// apply returns what replaces the first n tokens. n is 0 if the rule does not match.
func (r rule) apply(tokens []Token) (_ []Token, n int) {
	first := tokens[0]
	if r.leading || r.trailing {
		if rest, ok := strings.CutPrefix(first.Text, spelling(r.old)); ok && r.leading {
			first.Text = spelling(r.new) + rest
		} else if rest, ok := strings.CutSuffix(first.Text, spelling(r.old)); ok && r.trailing {
			first.Text = rest + spelling(r.new)
		}
		if first.Kind != Word || first.Text == tokens[0].Text {
			return nil, 0
		}
		return []Token{first}, 1
	}
	same := func(a, b Token) bool { return a.Kind == b.Kind && a.Text == b.Text }
	if len(tokens) < len(r.old) || !slices.EqualFunc(tokens[:len(r.old)], r.old, same) {
		return nil, 0
	}
	out := slices.Clone(r.new)
	for i := range out {
		out[i].Pos, out[i].Width, out[i].spliced = first.Pos, first.Width, true
	}
	if len(out) > 0 {
		out[0].Glued, out[0].Comma = first.Glued, first.Comma
	}
	return out, len(r.old)
}

func (r *reader) replace(tokens []Token, rules []rule) []Token {
	if len(rules) == 0 {
		return tokens
	}
	var out []Token
	for len(tokens) > 0 {
		made, used := tokens[:1], 1
		for _, rule := range rules {
			if replacement, n := rule.apply(tokens); n > 0 {
				made, used = replacement, n
				r.spend(tokens[0].Pos, len(made))
				break
			}
		}
		if len(made) == 0 && used < len(tokens) {
			tokens[used].Glued, tokens[used].spliced = tokens[used].Glued && tokens[0].Glued, true
		}
		out, tokens = append(out, made...), tokens[used:]
	}
	return joinSplices(out)
}

// joinSplices makes one word of WS-:TAG:-NAME once :TAG: has been replaced.
func joinSplices(tokens []Token) []Token {
	inWord := func(t Token) bool { return t.Kind == Word || t.Kind == Number || t.Is("-") }
	out := tokens[:0]
	for len(tokens) > 0 {
		n := 1
		for inWord(tokens[0]) && n < len(tokens) && tokens[n].Glued && inWord(tokens[n]) {
			n++
		}
		if run := tokens[:n]; n > 1 && !run[0].Is("-") && slices.ContainsFunc(run, func(t Token) bool { return t.spliced }) {
			joined := run[0]
			if joined.Text, joined.Kind = spelling(run), Word; allDigits(joined.Text) {
				joined.Kind = Number
			}
			out = append(out, joined)
		} else {
			out = append(out, run...)
		}
		tokens = tokens[n:]
	}
	return out
}

// applyReplace carries out the REPLACE statements.
func (r *reader) applyReplace(tokens []Token) []Token {
	var out []Token
	var stack [][]rule // the newest first
	start := 0
	for c := (cursor{tokens: tokens}); c.more(); {
		end := c.at
		if !c.next().Is("REPLACE") || !slices.ContainsFunc([]string{"==", "OFF", "ALSO", "LAST", "LEADING", "TRAILING"}, c.peek().Is) {
			continue
		}
		out = append(out, r.replace(tokens[start:end], slices.Concat(stack...))...)
		switch {
		case c.accept("OFF"):
			stack = nil
		case c.accept("LAST", "OFF"):
			stack = stack[min(1, len(stack)):]
		case c.accept("ALSO"):
			stack = slices.Insert(stack, 0, c.rules())
		default:
			stack = [][]rule{c.rules()}
		}
		c.period("REPLACE")
		start = c.at
	}
	if start == 0 {
		return tokens
	}
	return append(out, r.replace(tokens[start:], slices.Concat(stack...))...)
}
