#include "sim/generate/layout.h"

#include <string.h>

extern const tw_kernel_layouts tw_layouts_osek, tw_layouts_hsf, tw_layouts_cartos, tw_layouts_ct;

static const tw_kernel_layouts *const kernels[] = {
    &tw_layouts_osek,
    &tw_layouts_hsf,
    &tw_layouts_cartos,
    &tw_layouts_ct,
};

void tw_layouts_add(tw_layouts *layouts, tw_layout layout)
{
    layout.next = layouts->first;
    layouts->first = TW_NEW(layouts->arena, tw_layout, 1);
    *layouts->first = layout;
}

const tw_layout *tw_layout_of(const tw_layouts *layouts, const char *type)
{
    const tw_layout *layout = layouts->first;
    while (layout && strcmp(layout->type, type) != 0)
        layout = layout->next;
    return layout;
}

const tw_kernel_layouts *tw_describe_kernel(tw_layouts *layouts, const char *kernel)
{
    for (size_t i = 0; i < TW_COUNT(kernels); i++) {
        if (strcmp(kernels[i]->kernel, kernel) == 0) {
            tw_describe_common(layouts);
            kernels[i]->describe(layouts);
            return kernels[i];
        }
    }
    return NULL;
}
