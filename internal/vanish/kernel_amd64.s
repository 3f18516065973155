//go:build !purego

#include "textflag.h"

// TERM finds the sums and the mark for the term of a at index I, and loads its even and its odd lanes.
#define TERM(I, SUMS, MARKS, EVEN, ODD) \
	MOVL    (4*I)(R8), SUMS;   \
	LEAQ    (R14)(SUMS*1), MARKS; \
	SHLQ    $6, SUMS;          \
	ADDQ    R15, SUMS;         \
	VMOVDQU (32*I)(R9), EVEN;  \
	VPSRLQ  $32, EVEN, ODD

// ADD adds X times Y to the sums at AT.
#define ADD(X, Y, AT) \
	VPMULUDQ X, Y, Y6;   \
	VPADDQ   AT, Y6, Y6; \
	VMOVDQU  Y6, AT

// EACH begins a loop over the terms of b, with the cell in AX and the lanes in Y4. NEXT ends it.
#define EACH(LABEL) \
	MOVQ    b+48(FP), SI;    \
	XORL    CX, CX;          \
LABEL:                       \
	MOVL    (R11)(CX*4), AX; \
	VMOVDQU (SI), Y4;        \
	MOVB    $1, (DX)(AX*1)

#define NEXT(LABEL) \
	ADDQ $32, SI; \
	INCQ CX;      \
	CMPQ CX, R12; \
	JLT  LABEL

// The terms of a are taken two at a time.
TEXT ·addProductsAVX2(SB), NOSPLIT, $0-65
	MOVQ acc+0(FP), R15
	MOVQ touched+8(FP), R14
	MOVQ aCells+16(FP), R8
	MOVQ a+24(FP), R9
	MOVQ m+32(FP), R10
	MOVQ bCells+40(FP), R11
	MOVQ n+56(FP), R12

outer:
	TERM(0, DI, DX, Y0, Y1)
	CMPQ R10, $1
	JEQ  last
	TERM(1, BX, R13, Y2, Y3)
	CMPB narrow+64(FP), $0
	JNE  narrowPair
	EACH(two)
	MOVB   $1, (R13)(AX*1)
	SHLQ   $6, AX
	VPSRLQ $32, Y4, Y5
	ADD(Y0, Y4, (DI)(AX*1))
	ADD(Y1, Y5, 32(DI)(AX*1))
	ADD(Y2, Y4, (BX)(AX*1))
	ADD(Y3, Y5, 32(BX)(AX*1))
	NEXT(two)
	JMP    advance

narrowPair:
	EACH(narrowTwo)
	MOVB $1, (R13)(AX*1)
	SHLQ $6, AX
	ADD(Y0, Y4, (DI)(AX*1))
	ADD(Y2, Y4, (BX)(AX*1))
	NEXT(narrowTwo)

advance:
	ADDQ $8, R8
	ADDQ $64, R9
	SUBQ $2, R10
	JNZ  outer
	JMP  done

last:
	CMPB narrow+64(FP), $0
	JNE  narrowLast
	EACH(one)
	SHLQ   $6, AX
	VPSRLQ $32, Y4, Y5
	ADD(Y0, Y4, (DI)(AX*1))
	ADD(Y1, Y5, 32(DI)(AX*1))
	NEXT(one)
	JMP    done

narrowLast:
	EACH(narrowOne)
	SHLQ $6, AX
	ADD(Y0, Y4, (DI)(AX*1))
	NEXT(narrowOne)

done:
	VZEROUPPER
	RET

// REDUCE leaves X over 2^32 modulo P, below 2P, in the high halves of X.
#define REDUCE(X, P, INVERSE, ONE) \
	VPSRLQ   $32, X, Y2;      \
	VPBLENDD $0xAA, Y15, X, X; \
	VPMULUDQ ONE, Y2, Y2;     \
	VPADDQ   Y2, X, X;        \
	VPMULUDQ INVERSE, X, Y2;  \
	VPMULUDQ P, Y2, Y2;       \
	VPADDQ   Y2, X, X

TEXT ·takeSumsAVX2(SB), NOSPLIT, $0-40
	MOVQ    out+0(FP), DI
	MOVQ    acc+8(FP), SI
	MOVQ    cells+16(FP), BX
	MOVQ    n+24(FP), CX
	MOVQ    m+32(FP), AX
	VMOVDQU (AX), Y8
	VMOVDQU 32(AX), Y9
	VMOVDQU 64(AX), Y10
	VPSRLQ  $32, Y8, Y11
	VPSRLQ  $32, Y9, Y12
	VPSRLQ  $32, Y10, Y13
	VPXOR   Y15, Y15, Y15

loop:
	MOVL     (BX), AX
	SHLQ     $6, AX
	VMOVDQU  (SI)(AX*1), Y0
	VMOVDQU  32(SI)(AX*1), Y1
	VMOVDQU  Y15, (SI)(AX*1)
	VMOVDQU  Y15, 32(SI)(AX*1)
	REDUCE(Y0, Y8, Y9, Y10)
	REDUCE(Y1, Y11, Y12, Y13)
	VPSRLQ   $32, Y0, Y0
	VPBLENDD $0xAA, Y1, Y0, Y0
	VPSUBD   Y8, Y0, Y1
	VPMINUD  Y1, Y0, Y0
	VMOVDQU  Y0, (DI)
	ADDQ     $32, DI
	ADDQ     $4, BX
	DECQ     CX
	JNZ      loop
	VZEROUPPER
	RET

// BELOW takes X from below 2P to below P, which is in Y8.
#define BELOW(X) \
	VPSUBD  Y8, X, Y2; \
	VPMINUD Y2, X, X

// JOIN puts the high halves of EVEN and ODD into the even and the odd lanes of EVEN.
#define JOIN(EVEN, ODD) \
	VPSRLQ   $32, EVEN, EVEN;        \
	VPBLENDD $0xAA, ODD, EVEN, EVEN; \
	BELOW(EVEN)

// ROW adds the vector at AT times the scalar in Y0 to the sums of the even and the odd lanes.
#define ROW(AT, EVEN, ODD) \
	VMOVSHDUP AT, Y2;         \
	VPMULUDQ  AT, Y0, Y1;     \
	VPMULUDQ  Y0, Y2, Y2;     \
	VPADDQ    Y1, EVEN, EVEN; \
	VPADDQ    Y2, ODD, ODD

// FINISH stores the sum and the difference of the even rows in A and B and the odd rows in C and D.
#define FINISH(A, B, C, D) \
	REDUCE(A, Y8, Y9, Y10); \
	REDUCE(B, Y8, Y9, Y10); \
	REDUCE(C, Y8, Y9, Y10); \
	REDUCE(D, Y8, Y9, Y10); \
	JOIN(A, B);             \
	JOIN(C, D);             \
	VPADDD  C, A, Y0;       \
	BELOW(Y0);              \
	VMOVDQU Y0, (DI)(DX*1); \
	VPADDD  Y8, A, Y0;      \
	VPSUBD  C, Y0, Y0;      \
	BELOW(Y0);              \
	VMOVDQU Y0, (SI)(DX*1); \
	ADDQ    $32, DX

// The columns are taken two at a time, and then an odd one.
TEXT ·foldAVX2(SB), NOSPLIT, $0-56

// BEGIN points at the first row in the column DX and at its scalar, and counts the rows in CX.
// It stands here so that vet knows whose arguments it names.
#define BEGIN \
	MOVQ  rows+40(FP), AX;    \
	ADDQ  DX, AX;             \
	MOVQ  scalars+24(FP), BX; \
	MOVQ  k+32(FP), CX;       \
	VPXOR Y4, Y4, Y4;         \
	VPXOR Y5, Y5, Y5;         \
	VPXOR Y6, Y6, Y6;         \
	VPXOR Y7, Y7, Y7

	MOVQ         plus+0(FP), DI
	MOVQ         minus+8(FP), SI
	MOVQ         n+16(FP), R8
	SHLQ         $2, R8
	MOVQ         m+48(FP), AX
	VPBROADCASTD (AX), Y8
	VPBROADCASTD 4(AX), Y9
	VPBROADCASTD 8(AX), Y10
	VPXOR        Y15, Y15, Y15
	XORL         DX, DX

columns:
	LEAQ  32(DX), AX
	CMPQ  AX, R8
	JGT   done
	JEQ   column
	BEGIN
	VPXOR Y11, Y11, Y11
	VPXOR Y12, Y12, Y12
	VPXOR Y13, Y13, Y13
	VPXOR Y14, Y14, Y14

wide:
	VPBROADCASTD (BX), Y0
	ROW((AX), Y4, Y5)
	ROW(32(AX), Y11, Y12)
	SUBQ         $2, CX
	JLT          wideEnd
	VPBROADCASTD 4(BX), Y0
	ROW((AX)(R8*1), Y6, Y7)
	ROW(32(AX)(R8*1), Y13, Y14)
	LEAQ         (AX)(R8*2), AX
	LEAQ         8(BX), BX
	JGT          wide

wideEnd:
	FINISH(Y4, Y5, Y6, Y7)
	FINISH(Y11, Y12, Y13, Y14)
	JMP columns

column:
	BEGIN

single:
	VPBROADCASTD (BX), Y0
	ROW((AX), Y4, Y5)
	SUBQ         $2, CX
	JLT          singleEnd
	VPBROADCASTD 4(BX), Y0
	ROW((AX)(R8*1), Y6, Y7)
	LEAQ         (AX)(R8*2), AX
	LEAQ         8(BX), BX
	JGT          single

singleEnd:
	FINISH(Y4, Y5, Y6, Y7)

done:
	VZEROUPPER
	RET

TEXT ·multiplyAVX2(SB), NOSPLIT, $0-48
	MOVQ         out+0(FP), DI
	MOVQ         a+8(FP), SI
	MOVQ         b+16(FP), BX
	MOVQ         c+24(FP), R8
	MOVQ         n+32(FP), CX
	MOVQ         m+40(FP), AX
	VPBROADCASTD (AX), Y8
	VPBROADCASTD 4(AX), Y9
	XORL         DX, DX

entries:
	VMOVDQU   (SI)(DX*4), Y0
	VMOVSHDUP (SI)(DX*4), Y1
	VMOVSHDUP (BX)(DX*4), Y3
	VPMULUDQ  (BX)(DX*4), Y0, Y0
	VPMULUDQ  Y3, Y1, Y1
	VPMULUDQ  Y9, Y0, Y4
	VPMULUDQ  Y9, Y1, Y5
	VPMULUDQ  Y8, Y4, Y4
	VPMULUDQ  Y8, Y5, Y5
	VPADDQ    Y4, Y0, Y0
	VPADDQ    Y5, Y1, Y1
	JOIN(Y0, Y1)
	VPADDD    (R8)(DX*4), Y0, Y0
	BELOW(Y0)
	VMOVDQU   Y0, (DI)(DX*4)
	ADDQ      $8, DX
	CMPQ      DX, CX
	JLT       entries
	VZEROUPPER
	RET
