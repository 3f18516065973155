#include "go_asm.h"
#include "textflag.h"

// A Vector is four registers, and 128 bytes.

#define OR_ELSE(plain) CMPB ·vectorized(SB), $0; JNE 2(PC); JMP plain(SB)
#define DONE VZEROUPPER; RET

#define LOAD(p, a, b, c, d) VMOVUPD (p), a; VMOVUPD 32(p), b; VMOVUPD 64(p), c; VMOVUPD 96(p), d
#define STORE(a, b, c, d, p) VMOVUPD a, (p); VMOVUPD b, 32(p); VMOVUPD c, 64(p); VMOVUPD d, 96(p)
#define ZERO(a, b, c, d) VXORPD a, a, a; VXORPD b, b, b; VXORPD c, c, c; VXORPD d, d, d

// EACH applies an instruction to the vector at p and the register y, into Y0 to Y3.
#define EACH(op, p, y) op (p), y, Y0; op 32(p), y, Y1; op 64(p), y, Y2; op 96(p), y, Y3

// PAIRS applies an instruction to the vector at p and that in Y4 to Y7, into Y0 to Y3.
#define PAIRS(op, p) op (p), Y4, Y0; op 32(p), Y5, Y1; op 64(p), Y6, Y2; op 96(p), Y7, Y3

// SIZE_BITS sets y to all bits but the sign.
#define SIZE_BITS(y) VPCMPEQQ y, y, y; VPSRLQ $1, y, y

// FOLD applies an instruction across Y0 to Y3, and leaves the result in every lane of Y0.
#define FOLD(op) \
	op Y1, Y0, Y0; op Y3, Y2, Y2; op Y2, Y0, Y0; \
	VPERM2F128 $1, Y0, Y0, Y1; op Y1, Y0, Y0; \
	VPERMILPD $5, Y0, Y1; op Y1, Y0, Y0

TEXT ·Clear(SB), NOSPLIT, $0-24
	OR_ELSE(·plainClear)
	MOVQ z_base+0(FP), DI
	MOVQ z_len+8(FP), CX
	VXORPD Y0, Y0, Y0
	JMP  test

next:
	STORE(Y0, Y0, Y0, Y0, DI)
	ADDQ $128, DI

test:
	DECQ CX
	JGE  next
	DONE

TEXT ·Fill(SB), NOSPLIT, $0-16
	OR_ELSE(·plainFill)
	MOVQ z+0(FP), DI
	VBROADCASTSD c+8(FP), Y0
	STORE(Y0, Y0, Y0, Y0, DI)
	DONE

TEXT ·Abs(SB), NOSPLIT, $0-16
	OR_ELSE(·plainAbs)
	MOVQ z+0(FP), DI
	MOVQ x+8(FP), SI
	SIZE_BITS(Y8)
	EACH(VANDPD, SI, Y8)
	STORE(Y0, Y1, Y2, Y3, DI)
	DONE

TEXT ·Quo(SB), NOSPLIT, $0-24
	OR_ELSE(·plainQuo)
	MOVQ z+0(FP), DI
	MOVQ x+8(FP), SI
	MOVQ y+16(FP), DX
	LOAD(SI, Y4, Y5, Y6, Y7)
	PAIRS(VDIVPD, DX)
	STORE(Y0, Y1, Y2, Y3, DI)
	DONE

TEXT ·Scale(SB), NOSPLIT, $0-56
	OR_ELSE(·plainScale)
	MOVQ z_base+0(FP), DI
	MOVQ z_len+8(FP), CX
	VBROADCASTSD c+24(FP), Y8
	MOVQ x_base+32(FP), SI
	JMP  test

next:
	EACH(VMULPD, SI, Y8)
	STORE(Y0, Y1, Y2, Y3, DI)
	ADDQ $128, SI
	ADDQ $128, DI

test:
	DECQ CX
	JGE  next
	DONE

TEXT ·AddScaled(SB), NOSPLIT, $0-56
	OR_ELSE(·plainAddScaled)
	MOVQ z_base+0(FP), DI
	MOVQ z_len+8(FP), CX
	VBROADCASTSD c+24(FP), Y8
	MOVQ x_base+32(FP), SI
	JMP  test

next:
	LOAD(DI, Y0, Y1, Y2, Y3)
	EACH(VFMADD231PD, SI, Y8)
	STORE(Y0, Y1, Y2, Y3, DI)
	ADDQ $128, SI
	ADDQ $128, DI

test:
	DECQ CX
	JGE  next
	DONE

TEXT ·AddProducts(SB), NOSPLIT, $0-64
	OR_ELSE(·plainAddProducts)
	MOVQ z_base+0(FP), DI
	MOVQ z_len+8(FP), CX
	VBROADCASTSD c+24(FP), Y8
	MOVQ f+32(FP), DX
	MOVQ x_base+40(FP), SI
	VMULPD (DX), Y8, Y4
	VMULPD 32(DX), Y8, Y5
	VMULPD 64(DX), Y8, Y6
	VMULPD 96(DX), Y8, Y7
	JMP  test

next:
	LOAD(DI, Y0, Y1, Y2, Y3)
	PAIRS(VFMADD231PD, SI)
	STORE(Y0, Y1, Y2, Y3, DI)
	ADDQ $128, SI
	ADDQ $128, DI

test:
	DECQ CX
	JGE  next
	DONE

TEXT ·Combine(SB), NOSPLIT, $0-56
	OR_ELSE(·plainCombine)
	MOVQ z+0(FP), DI
	MOVQ c_base+8(FP), DX
	MOVQ c_len+16(FP), CX
	MOVQ x_base+32(FP), SI
	LOAD(DI, Y0, Y1, Y2, Y3)
	JMP  test

next:
	VBROADCASTSD (DX), Y8
	EACH(VFMADD231PD, SI, Y8)
	ADDQ $128, SI
	ADDQ $8, DX

test:
	DECQ CX
	JGE  next
	STORE(Y0, Y1, Y2, Y3, DI)
	DONE

TEXT ·AddRows(SB), NOSPLIT, $0-72
	OR_ELSE(·plainAddRows)
	MOVQ x_base+0(FP), SI
	MOVQ x_len+8(FP), CX
	VBROADCASTSD c+24(FP), Y9
	MOVQ f+32(FP), DX
	MOVQ z_base+40(FP), DI
	MOVQ stride+64(FP), BX
	SHLQ $7, BX
	JMP  test

next:
	VBROADCASTSD (DX), Y8
	VMULPD Y9, Y8, Y8
	LOAD(DI, Y0, Y1, Y2, Y3)
	EACH(VFMADD231PD, SI, Y8)
	STORE(Y0, Y1, Y2, Y3, DI)
	ADDQ $128, SI
	ADDQ $8, DX
	ADDQ BX, DI

test:
	DECQ CX
	JGE  next
	DONE

// HORNER takes a value v and a size s one step further, with the points at offset k, the coefficient in Y8 and its size in Y9.
#define HORNER(k, v, s) VMOVUPD k(DX), Y11; VFMADD213PD Y8, Y11, v; VANDPD Y10, Y11, Y11; VFMADD213PD Y9, Y11, s

// POLYNOMIAL leaves the values in Y0 to Y3 and the sizes in Y4 to Y7, for the CX ≥ 1 coefficients at SI and the points at DX.
#define POLYNOMIAL \
	SIZE_BITS(Y10); \
	VBROADCASTSD -8(SI)(CX*8), Y0; VMOVAPD Y0, Y1; VMOVAPD Y0, Y2; VMOVAPD Y0, Y3; \
	VANDPD Y10, Y0, Y4; VMOVAPD Y4, Y5; VMOVAPD Y4, Y6; VMOVAPD Y4, Y7; \
	JMP test; \
next: \
	VBROADCASTSD -8(SI)(CX*8), Y8; VANDPD Y10, Y8, Y9; \
	HORNER(0, Y0, Y4); HORNER(32, Y1, Y5); HORNER(64, Y2, Y6); HORNER(96, Y3, Y7); \
test: \
	DECQ CX; JG next

TEXT ·Horner(SB), NOSPLIT, $0-48
	OR_ELSE(·plainHorner)
	MOVQ p_base+16(FP), SI
	MOVQ p_len+24(FP), CX
	MOVQ t+40(FP), DX
	POLYNOMIAL
	MOVQ value+0(FP), DI
	STORE(Y0, Y1, Y2, Y3, DI)
	MOVQ size+8(FP), DI
	STORE(Y4, Y5, Y6, Y7, DI)
	DONE

// INVERT does the entries at offset k, given 1 in Y8 and the bits of a size in Y10.
#define INVERT(k) \
	VDIVPD k(DI), Y8, Y0; VMOVUPD Y0, k(DI); VANDPD Y10, Y0, Y0; \
	VFMSUB132PD (128+k)(DI), Y8, Y0; VMOVUPD Y0, (128+k)(DI)

TEXT ·Invert(SB), NOSPLIT, $0-8
	OR_ELSE(·plainInvert)
	MOVQ den+0(FP), DI
	SIZE_BITS(Y10)
	VBROADCASTSD ·identity(SB), Y8
	INVERT(0)
	INVERT(32)
	INVERT(64)
	INVERT(96)
	DONE

// DIVIDE finishes a value v and a size s at offset k, and shifts into AX the bits of the sizes above Y8.
#define DIVIDE(k, v, s) \
	VCMPPD $0x1e, Y8, s, Y9; VMOVMSKPD Y9, BX; SHLL $4, AX; ORL BX, AX; \
	VANDPD Y10, v, Y9; VFMADD231PD (128+k)(DX), Y9, s; \
	VMULPD k(DX), v, v; VMULPD k(DX), s, s; VANDPD Y10, s, s

TEXT ·Ratio(SB), NOSPLIT, $0-66
	OR_ELSE(·plainRatio)
	MOVQ p_base+16(FP), SI
	MOVQ p_len+24(FP), CX
	MOVQ t+40(FP), DX
	POLYNOMIAL
	MOVQ den+48(FP), DX
	VBROADCASTSD least+56(FP), Y8
	XORL AX, AX
	DIVIDE(96, Y3, Y7)
	DIVIDE(64, Y2, Y6)
	DIVIDE(32, Y1, Y5)
	DIVIDE(0, Y0, Y4)
	MOVW AX, ret+64(FP)
	MOVQ value+0(FP), DI
	STORE(Y0, Y1, Y2, Y3, DI)
	MOVQ size+8(FP), DI
	STORE(Y4, Y5, Y6, Y7, DI)
	DONE

TEXT ·Dot(SB), NOSPLIT, $0-56
	OR_ELSE(·plainDot)
	MOVQ x_base+0(FP), SI
	MOVQ x_len+8(FP), CX
	MOVQ y_base+24(FP), DX
	ZERO(Y0, Y1, Y2, Y3)
	JMP  test

next:
	LOAD(SI, Y4, Y5, Y6, Y7)
	PAIRS(VFMADD231PD, DX)
	ADDQ $128, SI
	ADDQ $128, DX

test:
	DECQ CX
	JGE  next
	FOLD(VADDPD)
	VMOVSD X0, ret+48(FP)
	DONE

TEXT ·Largest(SB), NOSPLIT, $0-32
	OR_ELSE(·plainLargest)
	MOVQ x_base+0(FP), SI
	MOVQ x_len+8(FP), CX
	SIZE_BITS(Y8)
	ZERO(Y0, Y1, Y2, Y3)
	JMP  test

next:
	VPAND (SI), Y8, Y4
	VPAND 32(SI), Y8, Y5
	VPAND 64(SI), Y8, Y6
	VPAND 96(SI), Y8, Y7
	VPMAXUD Y4, Y0, Y0
	VPMAXUD Y5, Y1, Y1
	VPMAXUD Y6, Y2, Y2
	VPMAXUD Y7, Y3, Y3
	ADDQ $128, SI

test:
	DECQ CX
	JGE  next
	FOLD(VPMAXUD)
	VMOVSD X0, ret+24(FP)
	DONE

// ABOVE shifts into AX the bits of the entries at offset k that are above Y8 and below Y9.
#define ABOVE(k) \
	VCMPPD $0x11, k(SI), Y8, Y0; VCMPPD $0x1e, k(SI), Y9, Y1; VANDPD Y1, Y0, Y0; \
	VMOVMSKPD Y0, BX; SHLL $4, AX; ORL BX, AX

TEXT ·Above(SB), NOSPLIT, $0-18
	OR_ELSE(·plainAbove)
	MOVQ x+0(FP), SI
	VBROADCASTSD c+8(FP), Y8
	VPCMPEQQ Y9, Y9, Y9
	VPSLLQ $53, Y9, Y9
	VPSRLQ $1, Y9, Y9 // +Inf
	XORL AX, AX
	ABOVE(96)
	ABOVE(64)
	ABOVE(32)
	ABOVE(0)
	MOVW AX, ret+16(FP)
	DONE

TEXT ·sweep(SB), NOSPLIT, $0-56
	OR_ELSE(·plainSweep)
	MOVQ rows_base+0(FP), R8
	MOVQ rows_len+8(FP), R9
	MOVQ v_base+24(FP), SI
	MOVQ v_len+32(FP), CX
	MOVQ place+48(FP), DX
	SHLQ $7, R9
	JEQ  done
	ADDQ R8, R9 // the end of the rows
	MOVQ CX, BX
	SHLQ $7, BX // the length of one
	SHLQ $3, DX // from the present part of a row to its entry at the place

part:
	LOAD(SI, Y4, Y5, Y6, Y7)
	VORPD Y5, Y4, Y0
	VORPD Y7, Y6, Y1
	VORPD Y1, Y0, Y0
	VPTEST Y0, Y0
	JEQ  skip
	MOVQ R8, DI

row:
	VBROADCASTSD (DI)(DX*1), Y8
	LOAD(DI, Y0, Y1, Y2, Y3)
	VFNMADD231PD Y4, Y8, Y0
	VFNMADD231PD Y5, Y8, Y1
	VFNMADD231PD Y6, Y8, Y2
	VFNMADD231PD Y7, Y8, Y3
	STORE(Y0, Y1, Y2, Y3, DI)
	ADDQ BX, DI
	CMPQ DI, R9
	JCS  row

skip:
	ADDQ $128, SI
	ADDQ $128, R8
	SUBQ $128, DX
	DECQ CX
	JNE  part

done:
	DONE

// KEY raises y to the sizes at offset k whose columns are open, with the columns' numbers for their last bits.
#define KEY(k, y) VORPD k(SI)(AX*1), Y10, Y4; VANDPD k(DX)(AX*1), Y4, Y4; VMAXPD Y4, y, y

// SPLIT divides the entries at offset k, given the inverse in Y8, the pivot's mark in Y9 and 0 in Y11.
#define SPLIT(k) \
	VMOVDQU k(DX), Y0; VPCMPEQQ Y11, Y0, Y1; VPCMPEQQ Y9, Y0, Y2; \
	VPANDN Y0, Y2, Y0; VMOVDQU Y0, k(DX); \
	VMULPD k(SI), Y8, Y3; VANDPD Y3, Y1, Y4; VMOVUPD Y4, k(DI); \
	VORPD Y2, Y1, Y1; VANDNPD Y3, Y1, Y3; VMOVUPD Y3, k(SI)

TEXT ·pivot(SB), NOSPLIT, $0-88
	OR_ELSE(·plainPivot)
	MOVQ row_base+0(FP), SI
	MOVQ row_len+8(FP), CX
	MOVQ lower_base+24(FP), DI
	MOVQ open_base+48(FP), DX
	SHLQ $7, CX
	SIZE_BITS(Y9)
	VPSRLQ $51, Y9, Y10 // placeBits
	VPXOR Y10, Y9, Y9   // openMark
	ZERO(Y0, Y1, Y2, Y3)
	XORL AX, AX

search:
	KEY(0, Y0)
	KEY(32, Y1)
	KEY(64, Y2)
	KEY(96, Y3)
	ADDQ $128, AX
	CMPQ AX, CX
	JCS  search
	FOLD(VMAXPD)
	VPOR Y0, Y9, Y9
	VMOVQ X0, AX
	ANDL $0xfff, AX
	MOVQ AX, place+72(FP)
	MOVQ $0x3ff0000000000000, BX
	VMOVQ BX, X8
	VDIVSD (SI)(AX*8), X8, X8
	VMOVSD X8, inverse+80(FP)
	VBROADCASTSD X8, Y8
	VPXOR Y11, Y11, Y11

split:
	SPLIT(0)
	SPLIT(32)
	SPLIT(64)
	SPLIT(96)
	ADDQ $128, SI
	ADDQ $128, DI
	ADDQ $128, DX
	SUBQ $128, CX
	JNE  split
	DONE

// SWEEP subtracts Y8 times the row in Y4 to Y7 from that at p.
#define SWEEP(p) \
	LOAD(p, Y0, Y1, Y2, Y3); \
	VFNMADD231PD Y4, Y8, Y0; VFNMADD231PD Y5, Y8, Y1; VFNMADD231PD Y6, Y8, Y2; VFNMADD231PD Y7, Y8, Y3; \
	STORE(Y0, Y1, Y2, Y3, p)

// CLOSE is SPLIT for the entries in v and their marks in m, with the inverse in Y8. It leaves the open ones in v.
#define CLOSE(k, v, m) \
	VPCMPEQQ Y11, m, Y1; VPCMPEQQ Y0, m, Y2; VPANDN m, Y2, m; VORPD Y1, Y2, Y2; \
	VMULPD Y8, v, v; VANDPD v, Y1, Y1; VMOVUPD Y1, k(SI)(R10*1); VANDNPD v, Y2, v

TEXT ·solveBlock(SB), NOSPLIT, $0-48
	MOVQ rows_base+0(FP), SI
	MOVQ rows_len+8(FP), R9
	MOVQ b+24(FP), R8
	MOVQ stages+32(FP), R11
	MOVQ x+40(FP), R12
	SHLQ $7, R9
	ADDQ SI, R9 // the end of the rows
	LEAQ block_lower(R8), R10
	SUBQ SI, R10 // from a row to its part of L
	LEAQ block_open(R8), AX
	LOAD(AX, Y12, Y13, Y14, Y15)
	LEAQ block_t(R8), AX
	LOAD(R12, Y0, Y1, Y2, Y3)
	STORE(Y0, Y1, Y2, Y3, AX)
	SIZE_BITS(Y9)
	VPSRLQ $51, Y9, Y10 // placeBits
	VPXOR Y10, Y9, Y9   // openMark
	VPXOR Y11, Y11, Y11
	XORL CX, CX

pivot:
	LOAD(SI, Y4, Y5, Y6, Y7)
	VORPD Y4, Y10, Y0; VANDPD Y12, Y0, Y0
	VORPD Y5, Y10, Y1; VANDPD Y13, Y1, Y1
	VORPD Y6, Y10, Y2; VANDPD Y14, Y2, Y2
	VORPD Y7, Y10, Y3; VANDPD Y15, Y3, Y3
	FOLD(VMAXPD)
	VMOVQ X0, DX
	ANDL $15, DX
	VPOR Y9, Y0, Y0
	MOVQ DX, block_places(R8)(CX*8)
	VMOVSD ·identity(SB), X8
	VDIVSD (SI)(DX*8), X8, X8
	VMOVSD X8, block_inverses(R8)(CX*8)
	VBROADCASTSD X8, Y8
	CLOSE(0, Y4, Y12)
	CLOSE(32, Y5, Y13)
	CLOSE(64, Y6, Y14)
	CLOSE(96, Y7, Y15)
	STORE(Y4, Y5, Y6, Y7, SI)
	LEAQ block_t(R8)(CX*8), BX
	VMULSD (BX), X8, X11
	VMOVSD X11, (BX)
	ADDQ $128, SI
	MOVQ SI, DI
	JMP  below

eliminate: // t has room for the rows of C too
	VBROADCASTSD (DI)(DX*8), Y8
	SWEEP(DI)
	ADDQ $8, BX
	VFNMADD213SD (BX), X11, X8
	VMOVSD X8, (BX)
	ADDQ $128, DI

below:
	CMPQ DI, R9
	JCS  eliminate
	VPXOR Y11, Y11, Y11
	INCQ CX
	CMPQ CX, R11
	JLT  pivot

	MOVQ SI, R13 // the rows of C
	STORE(Y11, Y11, Y11, Y11, R12)

back:
	DECQ CX
	SUBQ $128, SI
	MOVQ block_places(R8)(CX*8), DX
	VMOVSD block_t(R8)(CX*8), X9
	VMOVSD X9, (R12)(DX*8)
	LEAQ (SI)(DX*8), DI
	MOVQ CX, AX
	JMP  above

substitute:
	SUBQ $128, DI
	VMOVSD (DI), X8
	VFNMADD213SD block_t(R8)(AX*8), X9, X8
	VMOVSD X8, block_t(R8)(AX*8)

above:
	DECQ AX
	JGE  substitute
	LEAQ (SI)(R10*1), AX
	LOAD(AX, Y4, Y5, Y6, Y7)
	VMOVSD block_inverses(R8)(CX*8), X9
	LEAQ block_weights(R8)(CX*8), BX
	MOVQ R13, DI
	JMP  more

weigh:
	VBROADCASTSD (DI)(DX*8), Y8
	SWEEP(DI)
	VMULSD X9, X8, X8
	VMOVSD X8, (BX)
	ADDQ $128, BX
	ADDQ $128, DI

more:
	CMPQ DI, R9
	JCS  weigh
	TESTQ CX, CX
	JNE  back
	DONE
