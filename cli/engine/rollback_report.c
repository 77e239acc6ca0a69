#include "cli/engine/rollback_report.h"

#include <cellwarp/output.h>

#include <inttypes.h>
#include <stdlib.h>

#include "cli/engine/heat_map.h"
#include "cli/markup.h"
#include "cli/output_names.h"

enum { PAIRS_LISTED = 15 };

typedef struct {
    const cw_simulation *simulation; /* NULL for a bare kernel */
    const run_facts *facts;
    cw_blame *entries, *end;
    heat_map *map;
    FILE *out;
} report;

static cw_node_place place_of(const report *self, cw_object_id node)
{
    return self->simulation && node != CW_NO_OBJECT ? cw_simulation_node(self->simulation, node) : (cw_node_place){0};
}

/* A node goes by the name of its first cell or atomic model. */
static const char *name_of(const report *self, cw_object_id node, char name[CW_NAME_TEXT])
{
    if (node == CW_NO_OBJECT)
        return "the kernel";
    if (self->simulation)
        cw_simulation_name(self->simulation, place_of(self, node).first_id, name);
    else
        snprintf(name, CW_NAME_TEXT, "object %u", node);
    return name;
}

static void print_csv(const report *self)
{
    char name[CW_NAME_TEXT];
    fputs("victim,victim_lp,culprit,culprit_lp,rollbacks,work_undone,by_cancellation\n", self->out);
    for (const cw_blame *each = self->entries; each < self->end; each++) {
        markup_csv_field(name_of(self, each->victim, name), self->out);
        fprintf(self->out, ",%u,", each->victim_lp);
        markup_csv_field(name_of(self, each->culprit, name), self->out);
        fprintf(self->out, ",%u,%" PRIu64 ",%" PRIu64 ",%" PRIu64 "\n", each->culprit_lp, each->rollbacks, each->work,
                each->secondary_work);
    }
}

static void print_totals(const report *self)
{
    const cw_statistics *total = &self->facts->total;
    uint64_t secondary = 0, by_kernel = 0;
    for (const cw_blame *each = self->entries; each < self->end; each++) {
        secondary += each->secondary_work;
        by_kernel += each->culprit == CW_NO_OBJECT ? each->work : 0;
    }
    fprintf(self->out,
            "<p id='totals'>On %u LP%s, %" PRIu64 " units of work committed and %" PRIu64 " were undone: %" PRIu64
            " by stragglers, %" PRIu64 " by cancellations, and %" PRIu64 " by the kernel, to free memory or to pause. "
            "A unit is a transition, or an event of a bare object.</p>\n",
            self->facts->chosen->lps, self->facts->chosen->lps == 1 ? "" : "s", total->work_committed,
            total->work_rolled_back, total->work_rolled_back - secondary - by_kernel, secondary, by_kernel);
    char text[BOUND_TEXT];
    if (self->facts->path.work)
        fprintf(self->out, "<p id='bound'>The %s.</p>\n", describe_bound(self->facts, text));
}

static void print_space(const report *self, cw_node_place space, bool by_culprit)
{
    char name[CW_NAME_TEXT];
    memset(self->map, 0, sizeof *self->map);
    memcpy(self->map->size, space.size, sizeof space.size);
    self->map->axes[0] = "row";
    self->map->axes[1] = "column";
    for (const cw_blame *each = self->entries; each < self->end; each++) {
        const cw_node_place at = place_of(self, by_culprit ? each->culprit : each->victim);
        if (at.space_id == space.space_id)
            heat_map_add(self->map, (heat_tile){{at.first[0], at.first[1]}, {at.end[0], at.end[1]}, each->work});
    }
    cw_simulation_name(self->simulation, space.space_id, name);
    fprintf(self->out, "<figure class='%s'><h2>Where in <code>", by_culprit ? "culprits" : "victims");
    markup_text(name, self->out);
    fprintf(self->out, "</code> %s</h2><p>%s</p>\n", by_culprit ? "the causes lay" : "work was undone",
            by_culprit ? "By the block that sent the late or cancelled message." : "By the block that rolled back.");
    heat_map_print(self->map, "work undone, per cell", self->out);
    fputs("</figure>\n", self->out);
}

/* The first after `passed` that holds a victim or a culprit. */
static cw_node_place next_space(const report *self, uint64_t passed)
{
    cw_node_place found = {0};
    for (const cw_blame *each = self->entries; each < self->end; each++) {
        for (int side = 0; side < 2; side++) {
            const cw_node_place at = place_of(self, side ? each->culprit : each->victim);
            if (at.space_id > passed && (!found.space_id || at.space_id < found.space_id))
                found = at;
        }
    }
    return found;
}

static void print_matrix(const report *self)
{
    memset(self->map, 0, sizeof *self->map);
    self->map->size[0] = self->map->size[1] = self->facts->chosen->lps;
    self->map->axes[0] = "LP that suffered";
    self->map->axes[1] = "LP that caused it";
    for (const cw_blame *each = self->entries; each < self->end; each++)
        if (each->culprit != CW_NO_OBJECT)
            heat_map_add(self->map, (heat_tile){{each->victim_lp, each->culprit_lp},
                                                {each->victim_lp + 1, each->culprit_lp + 1},
                                                each->work});
    fputs("<figure id='matrix'><h2>Between LPs</h2><p>The diagonal is a rollback spreading within an LP.</p>\n",
          self->out);
    heat_map_print(self->map, "work undone, per pair", self->out);
    fputs("</figure>\n", self->out);
}

static int heaviest_first(const void *left, const void *right)
{
    const cw_blame *a = left, *b = right;
    return a->work != b->work ? (a->work < b->work) - (a->work > b->work) : memcmp(a, b, sizeof *a);
}

static void print_worst_pairs(const report *self)
{
    qsort(self->entries, (size_t)(self->end - self->entries), sizeof *self->entries, heaviest_first);
    fputs("<figure id='pairs'><h2>The worst pairs of nodes</h2><p>A node goes by its first cell or model.</p>\n"
          "<table><thead><tr><th>suffered<th>LP<th>caused by<th>LP<th>rollbacks<th>work<tbody>\n",
          self->out);
    char name[CW_NAME_TEXT];
    for (const cw_blame *each = self->entries; each < self->end && each - self->entries < PAIRS_LISTED; each++) {
        fputs("<tr><td>", self->out);
        markup_text(name_of(self, each->victim, name), self->out);
        fprintf(self->out, "<td>%u<td>", each->victim_lp);
        markup_text(name_of(self, each->culprit, name), self->out);
        fprintf(self->out, "<td>%u<td>%" PRIu64 "<td>%" PRIu64 "\n", each->culprit_lp, each->rollbacks, each->work);
    }
    fputs("</table></figure>\n", self->out);
}

static void print_page(const report *self)
{
    fprintf(self->out, "%s<title>Why it rolled back</title>\n<style>\n%s%s</style>\n<h1>Why it rolled back</h1>\n",
            markup_page_head, markup_page_style, heat_map_style);
    print_totals(self);
    fputs("<main>\n", self->out);
    for (cw_node_place space = next_space(self, 0); space.space_id; space = next_space(self, space.space_id)) {
        print_space(self, space, false);
        print_space(self, space, true);
    }
    if (self->entries < self->end) {
        print_matrix(self);
        print_worst_pairs(self);
    }
    fputs("</main>\n</html>\n", self->out);
}

static bool write_file(const session *run, const run_facts *facts, const cw_buffer *entries, cw_error *error)
{
    const char *path = run->chosen.rollback_report;
    report self = {run->simulation, facts, entries->data, entries->data, malloc(sizeof *self.map), NULL};
    if (entries->size)
        self.end += entries->size / sizeof *self.end;
    cw_output_file file;
    bool ok = self.map ? cw_output_file_open(&file, path, error) : cw_error_set(error, "out of memory");
    if (ok && self.map) {
        self.out = file.stream;
        (path_has_extension(path, "csv") ? print_csv : print_page)(&self);
        ok = cw_output_file_close(&file, true, error);
    }
    free(self.map);
    return ok;
}

bool rollback_report_write(const session *run, const run_facts *facts, cw_error *error)
{
    cw_buffer entries = {0};
    const bool ok =
        cw_kernel_blame(run->kernel, &entries, error) &&
        cw_world_agree(run->world, cw_world_rank(run->world) || write_file(run, facts, &entries, error), error);
    cw_buffer_release(&entries);
    return ok;
}
