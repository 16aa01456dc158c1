#include "kernels/common/bitmap.h"

const tw_cost_point tw_cost_level_add = {"levels.add", TW_COST_SWITCH, {"bit"}};
const tw_cost_point tw_cost_level_remove = {"levels.remove", TW_COST_SWITCH, {"bit", "search"}};
