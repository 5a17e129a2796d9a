package main

import "github.com/facet-analysis/facet/internal/pacing"

func init() { pacing.Start() }
