package search

type separation struct{}

func (s separation) fork() separation { return s }

func (w *worker) cutRoot(*node) {}

func (w *worker) separateInTree(*node) verdict { return fractional }
