package parse

import (
	"github.com/antlr4-go/antlr/v4"

	"github.com/ozc/ozc/internal/parser"
)

// The kinds of token, under shorter names than the generated ones.
const (
	tEOF         = antlr.TokenEOF
	tIf          = parser.TokensIF
	tThen        = parser.TokensTHEN
	tElse        = parser.TokensELSE
	tTrue        = parser.TokensTRUE
	tFalse       = parser.TokensFALSE
	tAfter       = parser.TokensAFTER
	tAt          = parser.TokensAT
	tEnd         = parser.TokensEND
	tFor         = parser.TokensFOR
	tIn          = parser.TokensIN
	tInput       = parser.TokensINPUT
	tParam       = parser.TokensPARAM
	tProc        = parser.TokensPROC
	tSkip        = parser.TokensNOTHING
	tVal         = parser.TokensVAL
	tName        = parser.TokensNAME
	tInt         = parser.TokensINT
	tFloat       = parser.TokensFLOAT
	tQuantity    = parser.TokensQUANTITY
	tPercentage  = parser.TokensPERCENTAGE
	tText        = parser.TokensTEXT
	tSend        = parser.TokensSEND
	tBind        = parser.TokensBIND
	tOr          = parser.TokensOR
	tModulo      = parser.TokensMODULO
	tNot         = parser.TokensNOT
	tLParen      = parser.TokensLPAREN
	tRParen      = parser.TokensRPAREN
	tLBracket    = parser.TokensLBRACKET
	tRBracket    = parser.TokensRBRACKET
	tLBrace      = parser.TokensLBRACE
	tRBrace      = parser.TokensRBRACE
	tAssign      = parser.TokensASSIGN
	tBar         = parser.TokensBAR
	tColon       = parser.TokensCOLON
	tComma       = parser.TokensCOMMA
	tDollar      = parser.TokensDOLLAR
	tDot         = parser.TokensDOT
	tDots        = parser.TokensDOTS
	tHeldBy      = parser.TokensHELD_BY
	tSemicolon   = parser.TokensSEMICOLON
	tComment     = parser.TokensCOMMENT
	tSpace       = parser.TokensSPACE
	tOpenComment = parser.TokensOPEN_COMMENT
	tOpenText    = parser.TokensOPEN_TEXT
	tStray       = parser.TokensSTRAY
)

// token is a token, with offsets in bytes. An LL(1) parser asks a token for
// nothing but its type, so the rest of antlr.Token is left nil.
type token struct {
	antlr.Token
	text  string
	kind  int // as the parser sees it: tName for a keyword in use as a name
	lexed int // as the lexer saw it
	start int
	line  int // the offset of its line
	lead  int // the offset of the first token on its line
}

func (t *token) GetTokenType() int { return t.kind }

func (t *token) end() int         { return t.start + len(t.text) }
func (t *token) startsLine() bool { return t.start == t.lead }

// The tests below go by the order of the rules in Tokens.g4.

func (t *token) isReserved() bool    { return tIf <= t.lexed && t.lexed <= tFalse }
func (t *token) isSoftKeyword() bool { return tAfter <= t.lexed && t.lexed <= tVal }
func (t *token) isWord() bool        { return tAfter <= t.lexed && t.lexed <= tName }
func (t *token) isNumber() bool      { return t.lexed == tInt || t.lexed == tFloat }
func (t *token) isOperator() bool    { return tOr <= t.lexed && t.lexed <= tNot }

func (t *token) opens() bool  { return t.kind == tLParen || t.kind == tLBracket || t.kind == tLBrace }
func (t *token) closes() bool { return t.kind == tRParen || t.kind == tRBracket || t.kind == tRBrace }
