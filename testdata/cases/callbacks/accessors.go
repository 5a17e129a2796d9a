package callbacks

type Header struct{ Extension *byte }

func (h *Header) size() int {
	size := 1
	if h.Extension != nil {
		size++
	}
	return size
}

func (h *Header) Marshal() []byte {
	b := make([]byte, h.size())
	if h.Extension != nil {
		b[1] = *h.Extension // proved
	}
	return b
}

func (h *Header) MarshalAfter(prepare func()) []byte {
	b := make([]byte, h.size())
	if prepare(); h.Extension != nil {
		b[1] = *h.Extension // unsafe
	}
	return b
}
