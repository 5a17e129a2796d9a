package facet

// COBOLOptions say how COBOL source is read.
type COBOLOptions struct{}
