#include "io/report/html.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/text.h"

/* Of one text, once it is escaped. */
enum { MOST_TEXT_BYTES = 600, NUMBER_CAPACITY = 48 };

static void put(Html *html, const char *bytes, int count) {
    LIST_RESERVE(html->arena, html->text, (int64_t)html->text.count + count + 1);
    COPY(html->text.items + html->text.count, bytes, count);
    html->text.count += count;
    html->text.items[html->text.count] = '\0';
}

void html_markup(Html *html, const char *markup) {
    put(html, markup, (int)strlen(markup));
}

void html_print(Html *html, const char *format, ...) {
    char buffer[MESSAGE_CAPACITY];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(buffer, sizeof buffer, format, arguments);
    va_end(arguments);
    html_markup(html, buffer);
}

/* Returns the length of the character, or 0 unless it is well-formed UTF-8 of two bytes or more. */
static int decode(const unsigned char *text, unsigned *code) {
    static const unsigned LEAST_CODES[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    int length = text[0] < 0xc0 || text[0] >= 0xf8 ? 0 : text[0] < 0xe0 ? 2 : text[0] < 0xf0 ? 3 : 4;
    *code = text[0] & (0x7fU >> length);
    for (int i = 1; i < length; i++) {
        if ((text[i] & 0xc0) != 0x80)
            return 0;
        *code = *code << 6 | (text[i] & 0x3fU);
    }
    bool is_surrogate = *code >= 0xd800 && *code < 0xe000;
    return *code < LEAST_CODES[length] || *code > 0x10ffff || is_surrogate ? 0 : length;
}

/* A byte that is not UTF-8 is read as Latin-1, as in the JSON output. */
void html_text(Html *html, const char *text) {
    int end = html->text.count + MOST_TEXT_BYTES;
    while (*text && html->text.count < end) {
        unsigned code = 0;
        int length = decode((const unsigned char *)text, &code);
        code = length > 0 ? code : (unsigned char)*text;
        if (code < ' ' || (code >= 0x7f && code < 0xa0))
            html_markup(html, "?");
        else if (length == 0 && (code >= 0x80 || strchr("<>&\"'", *text)))
            html_print(html, "&#%u;", code);
        else
            put(html, text, max_int(length, 1));
        text += max_int(length, 1);
    }
    html_markup(html, *text ? "…" : "");
}

void html_element(Html *html, const char *tag, const char *text) {
    html_print(html, "<%s>", tag);
    html_text(html, text);
    html_print(html, "</%.*s>", (int)strcspn(tag, " "), tag);
}

void html_number(Html *html, double value, int digits) {
    html_markup(html, value < 0.0 ? "−" : "");
    if (isfinite(value))
        html_print(html, "%.*g", digits, fabs(value));
    else
        html_markup(html, isnan(value) ? "–" : "∞");
}

void html_count(Html *html, double count) {
    char digits[NUMBER_CAPACITY];
    Text text = text_start(digits, sizeof digits);
    text_append(&text, "%.0f", count);
    for (size_t k = 0; k < text.length; k++)
        html_print(html, "%s%c", k > 0 && (text.length - k) % 3 == 0 ? "," : "", digits[k]);
}

void html_seconds(Html *html, double seconds) {
    double scale = seconds >= 0.9995 || seconds == 0.0 ? 1.0 : seconds >= 0.9995e-3 ? 1e3 : 1e6;
    html_print(html, scale * seconds < 999.5 ? "%.3g&nbsp;%s" : "%.0f&nbsp;%s", scale * seconds,
               scale == 1.0   ? "s"
               : scale == 1e3 ? "ms"
                              : "µs");
}

void html_percentage(Html *html, double share) {
    int hundredths = (int)rint(1e4 * clamp_real(share, 0.0, 1.0));
    html_print(html, "%d.%02d%%", hundredths / 100, hundredths % 100);
}
