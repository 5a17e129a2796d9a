package ir

// Digests stands in for the code of packages that were analysed apart, as under go vet.
// What a digest holds is the analysis's own business. Each method returns nil if it has no answer.
type Digests interface {
	OfFunc(f *Func) any
	OfStruct(t *Type) any
	// Global finds a variable of another package. It finds every one that the targets can name.
	Global(pkg, name string) *Global
}
