/* scanner.l: SMT-LIB tokens. */
%top{
#include "lexer/lexer.h"
}

%{
static size_t fetch(struct lexer *lexer, char *buffer, size_t size);
static void advance(struct lexer *lexer, const char *text, size_t length);
static void gather(struct lexer *lexer, const char *text, size_t length);
static int finish_quoted(struct lexer *lexer, enum token_kind kind);
static int bad(struct lexer *lexer, const char *complaint);
static int stray(struct lexer *lexer, const char *text, size_t length);

/* Only `interactive` together with read(2) answers a command that no newline follows. */
#define YY_INPUT(buffer, result, size) ((result) = (int)fetch(yyextra, buffer, (size_t)(size)))
#define YY_READ_BUF_SIZE (1 << 16)

#define START() (yyextra->token = (struct token){TOKEN_END, yytext, (size_t)yyleng, \
                                                 yyextra->line, yyextra->column})
#define SKIP() advance(yyextra, yytext, (size_t)yyleng)
#define SKIP_ASCII() (yyextra->column += (uint32_t)yyleng, yyextra->offset += (uint64_t)yyleng)
#define EMIT(kind) do { START(); SKIP_ASCII(); \
    return yyleng > LEXER_LONGEST_TOKEN ? bad(yyextra, TOO_LONG) : (kind); } while (0)
#define REFUSE(complaint) do { START(); SKIP(); return bad(yyextra, complaint); } while (0)
#define OPEN_QUOTE(state) do { START(); SKIP(); yyextra->gathering = true; BEGIN(state); } while (0)
#define GATHER() (SKIP(), gather(yyextra, yytext, (size_t)yyleng))

#define TOO_LONG "a token is longer than the limit of 4 MiB"
%}

%option reentrant interactive 8bit noyywrap nounput noinput nodefault warn
%option extra-type="struct lexer *" prefix="scanner_"
%x COMMENT STRING QUOTED

letter  [a-zA-Z~!@$%^&*_+=<>.?/-]
word    [a-zA-Z0-9~!@$%^&*_+=<>.?/-]
tail    [\x80-\xBF]

%%

"("                     EMIT(TOKEN_OPEN);
")"                     EMIT(TOKEN_CLOSE);
[ \t\f]{1,16}           SKIP_ASCII();
\n                      SKIP();
"\xEF\xBB\xBF"          yyextra->offset += 3; /* A byte-order mark takes no column. */
\xC2?\xA0               SKIP(); /* A no-break space, in UTF-8 or Latin-1. */
{letter}{word}*         EMIT(TOKEN_SYMBOL);
":"{word}+              EMIT(TOKEN_KEYWORD);
[0-9]+                  EMIT(TOKEN_NUMERAL);
[0-9]+"."[0-9]+         |
"#x"[0-9a-fA-F]+        |
"#b"[01]+               EMIT(TOKEN_CONSTANT);
[0-9]{word}+            REFUSE("a symbol cannot start with a digit");
";"                     SKIP(); yyextra->gathering = true; BEGIN(COMMENT);
\"                      OPEN_QUOTE(STRING);
"|"                     OPEN_QUOTE(QUOTED);
\xE2\x80[\x98\x99\x9C\x9D]|[\x91-\x94] REFUSE("a curly quote stands where a plain one belongs");
[\xC2-\xDF]{tail}|[\xE0-\xEF]{tail}{2}|[\xF0-\xF4]{tail}{3}|. {
                            START(); SKIP(); return stray(yyextra, yytext, (size_t)yyleng); }

 /* Long text goes in short pieces, since flex scans a token again after each read. */
<COMMENT>[^\n]{1,32}    SKIP();
<COMMENT>\n             SKIP(); yyextra->gathering = false; BEGIN(INITIAL);
<STRING>[^\"]{1,32}|\"\" GATHER();
<STRING>\"              SKIP(); BEGIN(INITIAL); return finish_quoted(yyextra, TOKEN_STRING);
<QUOTED>[^|]{1,32}      GATHER();
<QUOTED>"|"             SKIP(); BEGIN(INITIAL); return finish_quoted(yyextra, TOKEN_QUOTED);

<STRING,QUOTED><<EOF>>  {
                            bool string = YY_START == STRING;
                            BEGIN(INITIAL);
                            finish_quoted(yyextra, TOKEN_STRING);
                            return bad(yyextra, string ? "a string is not closed"
                                                       : "a quoted symbol is not closed");
                        }
<INITIAL,COMMENT><<EOF>> {
                            BEGIN(INITIAL);
                            yyextra->gathering = false;
                            yyextra->token = (struct token){TOKEN_END, "", 0, yyextra->line,
                                                            yyextra->column};
                            return TOKEN_END;
                        }

%%

static size_t fetch(struct lexer *lexer, char *buffer, size_t size) {
    size_t count = 1;
    if (!lexer->gathering && lexer->fetched - lexer->offset > LEXER_LONGEST_TOKEN) {
        buffer[0] = ' '; /* Ends a token that is already too long. */
    } else if (size >= SOURCE_LEAST_ROOM && !lexer->unread.length) {
        count = source_read(&lexer->source, buffer, size);
    } else {
        if (!lexer->unread.length)
            lexer->unread = (struct source_memory){
                lexer->spare, source_read(&lexer->source, lexer->spare, sizeof lexer->spare)};
        count = source_read_memory(&lexer->unread, buffer, size);
    }
    lexer->fetched += count;
    return count;
}

static void advance(struct lexer *lexer, const char *text, size_t length) {
    lexer->offset += length;
    for (size_t i = 0; i < length; i++) {
        lexer->column += (text[i] & 0xC0) != 0x80;
        if (text[i] != '\n') continue;
        lexer->line++;
        lexer->column = 1;
    }
}

static void gather(struct lexer *lexer, const char *text, size_t length) {
    size_t needed = lexer->quoted_length + length;
    lexer->quoted_has_zero |= memchr(text, 0, length) != NULL;
    if (needed > lexer->quoted_capacity && needed <= LEXER_LONGEST_TOKEN) {
        char *grown = realloc(lexer->quoted, 2 * needed);
        if (grown) {
            lexer->quoted = grown;
            lexer->quoted_capacity = 2 * needed;
        }
    }
    lexer->quoted_too_long |= needed > lexer->quoted_capacity || needed > LEXER_LONGEST_TOKEN;
    if (lexer->quoted_too_long) return;
    memcpy(lexer->quoted + lexer->quoted_length, text, length);
    lexer->quoted_length = needed;
}

static int bad(struct lexer *lexer, const char *complaint) {
    lexer->token.text = complaint;
    lexer->token.length = strlen(complaint);
    return TOKEN_BAD;
}

static int finish_quoted(struct lexer *lexer, enum token_kind kind) {
    const char *complaint = lexer->quoted_too_long   ? TOO_LONG
                            : lexer->quoted_has_zero ? "quoted text holds a zero byte"
                                                     : NULL;
    lexer->token.text = lexer->quoted_length ? lexer->quoted : "";
    lexer->token.length = lexer->quoted_length;
    lexer->quoted_length = 0;
    lexer->quoted_too_long = lexer->quoted_has_zero = lexer->gathering = false;
    return complaint ? bad(lexer, complaint) : (int)kind;
}

static int stray(struct lexer *lexer, const char *text, size_t length) {
    unsigned code = (unsigned char)text[0];
    if (length > 1) code &= 0x7FU >> length;
    for (size_t i = 1; i < length; i++) code = code << 6 | (text[i] & 0x3FU);
    if (code > ' ' && code < 0x7F)
        snprintf(lexer->complaint, sizeof lexer->complaint, "unexpected character %c", text[0]);
    else
        snprintf(lexer->complaint, sizeof lexer->complaint,
                 length > 1 ? "unexpected character U+%04X" : "unexpected byte 0x%02X", code);
    return bad(lexer, lexer->complaint);
}

bool lexer_init(struct lexer *lexer, source_reader read, void *context) {
    *lexer = (struct lexer){.source = {.read = read, .context = context}, .line = 1, .column = 1};
    return !yylex_init_extra(lexer, &lexer->scanner);
}

void lexer_free(struct lexer *lexer) {
    if (lexer->scanner) yylex_destroy(lexer->scanner);
    free(lexer->quoted);
    lexer->scanner = lexer->quoted = NULL;
}

enum token_kind lexer_next(struct lexer *lexer) {
    return lexer->token.kind = (enum token_kind)yylex(lexer->scanner);
}
