package facet

// JVMOptions say how class files are read.
type JVMOptions struct{}
