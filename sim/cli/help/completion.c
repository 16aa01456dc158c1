/* A completion script for bash. It needs nothing of the bash-completion package. */
#include "sim/cli/help/help.h"
#include "sim/plan/catalog.h"

#include <ctype.h>
#include <string.h>

/* Follows the function that says what compgen is to offer. Bash splits --name=value in three. */
static const char driver[] =
    "_tickwise() {\n"
    "    local word=${COMP_WORDS[COMP_CWORD]} at=$((COMP_CWORD - 1)) command=${COMP_WORDS[1]}\n"
    "    local -a offer=()\n"
    "    [[ $word == = ]] && word=\n"
    "    [[ ${COMP_WORDS[at]} == = ]] && at=$((at - 1))\n"
    "    ((COMP_CWORD > 1)) || command=help\n"
    "    _tickwise_offer \"$command ${COMP_WORDS[at]} $word\"\n"
    "    [[ ${offer[0]-} == -[fd] ]] && compopt -o filenames 2>/dev/null\n"
    "    mapfile -t COMPREPLY < <(compgen \"${offer[@]}\" -- \"$word\")\n"
    "}\n\n"
    "complete -F _tickwise tickwise";

/* The arguments of compgen for what the help calls `usage`; `otherwise` if that tells nothing. */
static const char *offer_for(tw_arena *arena, const char *usage, const char *otherwise)
{
    if (strcmp(usage, "FILE") == 0)
        return "-f";
    if (strcmp(usage, "DIR") == 0)
        return "-d";
    if (strcmp(usage, "P") == 0 || strcmp(usage, "PROTOCOL") == 0) {
        const tw_catalog *catalog = tw_catalog_make(arena);
        const char *names = "";
        for (size_t i = 0; i < catalog->buffer_count; i++)
            names = tw_format(arena, "%s %s", names, catalog->buffers[i]->name);
        return tw_format(arena, "-W '%s'", names);
    }
    /* Words that stand for themselves, as in [kernels|locks]. */
    if (usage[0] == '[' && islower((unsigned char)usage[1])) {
        char *words = tw_format(arena, "-W '%s'", usage);
        for (char *mark = words; (mark = strpbrk(mark, "[|]"));)
            *mark = ' ';
        return words;
    }
    return otherwise;
}

static void print_value_case(tw_arena *arena, const tw_command *command, const tw_option *option)
{
    printf("    '%s --%s '*", command->name, option->name);
    if (option->letter)
        printf(" | '%s -%c '*", command->name, option->letter);
    printf(") offer=(%s) ;;\n", offer_for(arena, option->value, ""));
}

static void print_cases(tw_arena *arena, const tw_command *command)
{
    const char *names = "";
    for (size_t group = 0; group < TW_OPTION_GROUPS; group++) {
        const tw_option *option = tw_command_options(command, group);
        for (; option && option->name; option++) {
            names = tw_format(arena, "%s --%s", names, option->name);
            if (option->value)
                print_value_case(arena, command, option);
        }
    }
    printf("    '%s '*' -'*) offer=(-W '%s') ;;\n", command->name, names);
    printf("    '%s '*) offer=(%s) ;;\n", command->name, offer_for(arena, command->operands, "-f"));
}

void tw_print_completion(tw_arena *arena)
{
    puts("# Written by `tickwise --bash-completion`.\n\n"
         "# The argument is the command, the last whole word, and the word being typed.\n"
         "_tickwise_offer() {\n"
         "    case $1 in");
    for (const tw_command *const *command = tw_commands; *command; command++)
        print_cases(arena, *command);
    fputs("    'help '*' -'*) offer=(-W '--help", stdout);
    for (const tw_printout *printout = tw_printouts; printout->option; printout++)
        printf(" %s", printout->option);
    fputs("') ;;\n    'help '*) offer=(-W 'help", stdout);
    for (const tw_command *const *command = tw_commands; *command; command++)
        printf(" %s", (*command)->name);
    printf("') ;;\n    esac\n}\n\n%s\n", driver);
}
