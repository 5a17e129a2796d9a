TEXT ·jump(SB), 4, $0-0
	JMP ·landing(SB)
