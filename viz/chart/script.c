#include "viz/chart/script.h"

#include "viz/chart/layout.h"

#include <ctype.h>
#include <string.h>

const char *const tw_image_extensions[TW_IMAGE_FORMATS] = {".svg", ".png", ".pdf"};

typedef struct {
    const tw_chart *chart;
    tw_page page;
    FILE *out;
    double marker_scale; /* terminals disagree on the size of a point */
} writer;

/* gnuplot runs what stands in backticks and expands @macros, and its idea of being inside quotes
 * differs between the two. So every character with a meaning is written as an octal escape, which
 * is undone after both. A tick's text is a printf format as well. */
static void write_text(const writer *self, const char *text, size_t columns, bool is_format)
{
    fputc('"', self->out);
    for (const char *at = tw_fit_text(self->chart->arena, text, columns); *at; at++) {
        unsigned char byte = (unsigned char)*at;
        if (byte == '%')
            fputs(is_format ? "%%" : "%", self->out);
        else if (byte >= 0x80 || isalnum(byte) || strchr(" .,:()=+-/_", byte))
            fputc(byte, self->out);
        else
            fprintf(self->out, "\\%04o", byte);
        /* The SVG terminal passes these on as markup. A word joiner parts them, and is not seen. */
        if (strncmp(at, "&#", 2) == 0 || strncmp(at, "]]>", 3) == 0)
            fputs("\u2060", self->out);
    }
    fputc('"', self->out);
}

static void write_terminal(writer *self, tw_image_format format)
{
    double width = self->page.width, height = self->page.height;
    if (format == TW_IMAGE_SVG) {
        fprintf(self->out, "set terminal svg size %.0f,%.0f fontscale 1.5 linewidth 1.5",
                1.5 * width, 1.5 * height);
        self->marker_scale = 1.4;
    } else if (format == TW_IMAGE_PNG) {
        fprintf(self->out, "set terminal pngcairo size %.0f,%.0f fontscale 2.25 linewidth 3",
                3 * width, 3 * height);
        self->marker_scale = 2.8;
    } else {
        fprintf(self->out, "set terminal pdfcairo size %.3fin,%.3fin fontscale 0.75 linewidth 1.8",
                width / 72, height / 72);
        self->marker_scale = 0.9;
    }
    fprintf(self->out, " noenhanced font 'sans-serif,%d' background '#ffffff'\n", TW_FONT_POINTS);
}

static void write_data(const writer *self, const tw_series *series, size_t panel, size_t index)
{
    const char *label = series->style.label;
    bool spans = series->style.drawing < TW_DRAW_POINTS;
    fprintf(self->out, "\n# %s of ", spans ? "x y x2 y2" : "x y");
    write_text(self, label ? label : "a guide", TW_LONGEST_NAME, false);
    fprintf(self->out, "\n$data_%zu_%zu << END\n", panel + 1, index + 1);
    for (const tw_datum *datum = series->data; datum < series->data + series->count; datum++) {
        fprintf(self->out, "%.15g %.15g", datum->x, datum->y);
        if (spans)
            fprintf(self->out, " %.15g %.15g", datum->x2, datum->y2);
        fputc('\n', self->out);
    }
    fputs("END\n", self->out);
}

static void write_style(const writer *self, const tw_style *style)
{
    static const char *const drawings[] = {
        [TW_DRAW_BOXES] = "boxxyerror fillstyle solid noborder",
        [TW_DRAW_OUTLINES] = "boxxyerror fillstyle empty linewidth 1",
        [TW_DRAW_TINTED] = "boxxyerror fillstyle transparent solid 0.3 border linewidth 0.6",
        [TW_DRAW_RULES] = "vectors nohead linewidth 1.2",
        [TW_DRAW_ARROWS] = "vectors head filled size character 0.7,22 fixed linewidth 0.6",
        [TW_DRAW_POINTS] = "points linewidth 1.2",
        [TW_DRAW_LINE] = "lines linewidth 1.2"};
    static const int point_types[] = {
        [TW_MARKER_DISC] = 7,     [TW_MARKER_SQUARE] = 5, [TW_MARKER_UP] = 9,
        [TW_MARKER_DIAMOND] = 13, [TW_MARKER_DOWN] = 11,  [TW_MARKER_RING] = 6,
        [TW_MARKER_CROSS] = 2};
    bool marked_line = style->drawing == TW_DRAW_LINE && style->marker;
    fprintf(self->out, " with %s linecolor rgb '#%06x'",
            marked_line ? "linespoints linewidth 1.2" : drawings[style->drawing], style->colour);
    if (style->dashes)
        fprintf(self->out, " dashtype %u", style->dashes + 1);
    if (style->marker)
        fprintf(self->out, " pointtype %d pointsize %.2f", point_types[style->marker],
                self->marker_scale * (style->marker == TW_MARKER_CROSS ? 1 : 0.6));
}

static const char *columns_of(tw_drawing drawing)
{
    if (drawing <= TW_DRAW_TINTED)
        return "1:2:1:3:2:4";
    return drawing == TW_DRAW_RULES || drawing == TW_DRAW_ARROWS ? "1:2:($3-$1):($4-$2)" : "1:2";
}

static void write_ticks(const writer *self, char name, const tw_axis *axis, const tw_extent *scale)
{
    fprintf(self->out, "set %ctics out nomirror scale %s ", name, axis->tick_count ? "0" : "0.5");
    fputs(scale->slanted ? "rotate by 40 right "
          : name == 'x'  ? "norotate centre "
                         : "",
          self->out);
    if (!axis->tick_count) {
        fprintf(self->out, "%.15g\n", scale->step);
        return;
    }
    for (size_t i = 0; i < axis->tick_count; i++) {
        fputs(i ? ", " : "(", self->out);
        write_text(self, axis->ticks[i].text, TW_LONGEST_NAME, true);
        fprintf(self->out, " %.15g", axis->ticks[i].position);
    }
    fputs(")\n", self->out);
}

static void write_axis(const writer *self, char name, const tw_axis *axis, const tw_extent *scale)
{
    fprintf(self->out, "set %crange [%.15g:%.15g]\n", name, scale->low, scale->high);
    if (axis->bare)
        fprintf(self->out, "unset %ctics\n", name);
    else
        write_ticks(self, name, axis, scale);
    fprintf(self->out, "set grid %s%ctics\n", axis->tick_count || axis->bare ? "no" : "", name);
}

/* At a place on the page, in points from its top left corner. */
static void write_label(const writer *self, const char *text, double x, double y,
                        const char *options)
{
    if (!text)
        return;
    fputs("set label ", self->out);
    write_text(self, text, TW_LONGEST_LINE, false);
    fprintf(self->out, " at screen %.4f, screen %.4f %s\n", x / self->page.width,
            1 - y / self->page.height, options);
}

static void write_captions(const writer *self, const tw_panel *panel)
{
    static const char *const alignments[] = {"left offset 0.3,0", "centre", "right offset -0.3,0"};
    for (size_t i = 0; i < panel->caption_count; i++) {
        const tw_caption *caption = &panel->captions[i];
        fputs("set label ", self->out);
        write_text(self, caption->text, TW_LONGEST_LINE, false);
        fprintf(self->out, " at %.15g,%.15g %s front font ',%d'\n", caption->x, caption->y,
                alignments[caption->alignment], TW_FONT_POINTS - 1);
    }
}

static void write_frame(const writer *self, const tw_panel *panel, const tw_frame *frame)
{
    const tw_page *page = &self->page;
    fprintf(self->out, "\nunset label\nset tmargin at screen %.4f\nset bmargin at screen %.4f\n",
            1 - frame->top / page->height, 1 - frame->bottom / page->height);
    write_axis(self, 'x', &panel->x, &frame->x);
    write_axis(self, 'y', &panel->y, &frame->y);
    write_label(self, panel->title, page->left, frame->top - TW_FONT_POINTS, "left");
    write_label(self, panel->x.label, (page->left + page->right) / 2, frame->x_label, "centre");
    write_label(self, panel->y.label, TW_FONT_POINTS, (frame->top + frame->bottom) / 2,
                "centre rotate by 90");
    for (const tw_tick *group = panel->groups; group && group < panel->groups + panel->group_count;
         group++) {
        double along = (group->position - frame->x.low) / (frame->x.high - frame->x.low);
        write_label(self, group->text, page->left + along * (page->right - page->left),
                    frame->groups, "centre");
    }
    write_captions(self, panel);
}

static void write_panel(const writer *self, size_t index)
{
    const tw_panel *panel = self->chart->panels[index];
    write_frame(self, panel, &self->page.frames[index]);
    fputs("plot NaN", self->out); /* so that a panel without data has its axes */
    for (size_t i = 0; i < panel->series_count; i++) {
        const tw_series *series = panel->series[i];
        if (!series->count)
            continue;
        fprintf(self->out, ", \\\n    $data_%zu_%zu using %s", index + 1, i + 1,
                columns_of(series->style.drawing));
        write_style(self, &series->style);
    }
    fputc('\n', self->out);
}

/* Draws one row of constants, in the columns that the style wants. */
static void write_sample(const writer *self, const tw_style *style, const tw_legend_entry *entry)
{
    double x = entry->x, y = entry->y, half = entry->sample_width / 2;
    fputs(", \\\n    $once using ", self->out);
    if (style->drawing == TW_DRAW_POINTS)
        fprintf(self->out, "(%.1f):(%.1f)", x + half, y);
    else if (style->drawing <= TW_DRAW_TINTED)
        fprintf(self->out, "(%.1f):(%.1f):(%.1f):(3.5)", x + half, y, half);
    else
        fprintf(self->out, "(%.1f):(%.1f):(%.1f):(0)", x, y, 2 * half);
    write_style(self, style);
}

static void write_legend(const writer *self)
{
    const tw_legend_entry *first = self->page.legend, *end = first + self->page.legend_count;
    for (const tw_legend_entry *entry = first; entry < end; entry++)
        write_label(self, entry->text, entry->x + entry->sample_width + 3, entry->y, "left");
    fputs("plot NaN", self->out);
    for (const tw_legend_entry *entry = first; entry < end; entry++) {
        tw_style style = *entry->style;
        if (style.drawing == TW_DRAW_LINE) {
            write_sample(self,
                         &(tw_style){NULL, TW_DRAW_RULES, style.colour, .dashes = style.dashes},
                         entry);
            style.drawing = TW_DRAW_POINTS;
        }
        if (style.drawing != TW_DRAW_POINTS || style.marker)
            write_sample(self, &style, entry);
    }
    fputc('\n', self->out);
}

/* A last plot, over the whole page and in its points, holds the title and the shared legend. */
static void write_surroundings(const writer *self)
{
    const tw_page *page = &self->page;
    fprintf(self->out,
            "\nunset label\nunset border\nunset tics\nunset grid\nset margins 0,0,0,0\n"
            "set xrange [0:%.1f]\nset yrange [%.1f:0]\n",
            page->width, page->height);
    write_label(self, self->chart->title, page->width / 2, 1.3 * TW_FONT_POINTS,
                "centre font ',10'");
    write_label(self, self->chart->footnote, page->width / 2, page->height - TW_FONT_POINTS,
                "centre font ',7' textcolor rgb '#505050'");
    write_legend(self);
}

void tw_chart_write_script(const tw_chart *chart, tw_image_format format, FILE *script)
{
    writer self = {.chart = chart, .page = tw_lay_out(chart), .out = script};
    fprintf(script, "# Made by Tickwise. To draw it: gnuplot THIS_FILE > chart%s\n",
            tw_image_extensions[format]);
    fputs("set encoding utf8\n", script);
    write_terminal(&self, format);
    for (size_t p = 0; p < chart->panel_count; p++)
        for (size_t s = 0; s < chart->panels[p]->series_count; s++)
            if (chart->panels[p]->series[s]->count)
                write_data(&self, chart->panels[p]->series[s], p, s);
    fprintf(script,
            "\n$once << END\n0\nEND\n\nset multiplot\nunset key\nset border 3 back linewidth 0.6\n"
            "set format '%%.12g'\nset grid back linetype 1 linecolor rgb '#e0e0e0' linewidth 0.5 "
            "dashtype solid\n"
            "set clip two\nset lmargin at screen %.4f\nset rmargin at screen %.4f\n",
            self.page.left / self.page.width, self.page.right / self.page.width);
    for (size_t p = 0; p < chart->panel_count; p++)
        write_panel(&self, p);
    write_surroundings(&self);
    fputs("unset multiplot\n", script);
}
