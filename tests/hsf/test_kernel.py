"""Servers, protocols, queues and semaphores, on systems small enough to work out by hand."""
import copy

from harness import SCENARIOS, Case, main


def section(length, resource="R", **options):
    return [{"lock": resource, **options}, {"work": length}, {"unlock": resource}]


def system(tasks, servers=(), **keys):
    return {"kernel": "hsf", "unit": "ms", "duration": 40, "servers": list(servers),
            "tasks": tasks} | keys


# `a` reaches its section of 2 ms with 1 ms of budget left.
SHARING = system(
    [{"name": "a", "server": "S", "period": 40, "body": [{"work": 3}, *section(2), {"work": 3.5}]},
     {"name": "b", "server": "T", "period": 40, "body": [{"work": 0.5}, *section(0.5), {"work": 0.5}]}],
    [{"name": "S", "period": 10, "budget": 4, "overrun": 3},
     {"name": "T", "period": 40, "budget": 2, "overrun": 1}], resources=[{"name": "R"}])


def sharing(body=None, **server):
    changed = copy.deepcopy(SHARING)
    changed["servers"][0] |= server
    changed["tasks"][0]["body"] = body or changed["tasks"][0]["body"]
    return changed


class Schedules(Case):
    def finishes(self, scenario, *arguments, **options):
        self.simulate(scenario, *arguments, **options)
        return self.rows("SELECT finish_ns / 1e6 FROM jobs ORDER BY task_id, job")

    def budgets(self, server):
        return self.rows("SELECT value / 1e6 FROM events WHERE kind = 'replenish' AND object = ?",
                         server)

    def violations(self):
        return self.rows("SELECT time_ns / 1e6, detail FROM violations WHERE kind = 'budget'")


class Servers(Schedules):
    def test_each_kind_treats_idle_time_its_own_way(self):
        for kind, finishes in (("idling", [11, 32, 52]), ("deferrable", [4, 27, 50]),
                               ("polling", [12, 32, 52])):
            with self.subTest(kind):
                self.assertEqual(self.finishes(SCENARIOS / "hsf/server-kinds.yaml", "--set",
                                               f"servers.io.kind={kind}")[:3], finishes)

    def test_an_idling_server_keeps_the_core_from_others(self):
        scenario = system([{"name": "a", "server": "low", "period": 40, "wcet": 1}],
                          [{"name": "empty", "period": 10, "budget": 6},
                           {"name": "low", "period": 20, "budget": 2}])
        self.assertEqual(self.finishes(scenario), [7])
        self.assertEqual(self.finishes(scenario, "--set", "servers.empty.kind=polling"), [1])

    def test_the_releases_of_an_inactive_server_raise_no_interrupt(self):
        table = self.write("cpu.json", {"name": "cpu", "clock": "1GHz", "word": 4,
                                        "costs": {"hsf.interrupt": 1000, "alarms.expire": 1000}})

        def busy_finish(crowd):
            tasks = [{"name": f"t{index}", "server": "later", "period": 40, "wcet": 0.1,
                      "offset": (index + 1) / 4} for index in range(crowd)]
            return self.finishes(system(
                [{"name": "busy", "server": "first", "period": 40, "wcet": 15}, *tasks],
                [{"name": "first", "period": 40, "budget": 20},
                 {"name": "later", "period": 40, "budget": 10}], cpu=str(table)))[0]
        self.assertEqual(busy_finish(50), busy_finish(0))

    def test_a_release_that_an_inactive_server_has_no_room_for_is_lost_in_any_case(self):
        report = self.simulate(system(
            [{"name": "a", "server": "S", "period": 10, "deadline": "none", "activations": 2,
              "wcet": 2}], [{"name": "S", "period": 100, "budget": 1}]), status=1)
        self.assertEqual(report["violations"], {"lost-activation": 2})
        self.assertEqual(self.rows("SELECT lost FROM jobs ORDER BY job"), [0, 0, 1, 1])

    def test_an_overloaded_server_draws_a_warning(self):
        done = self.tickwise("analyze", self.scenario(sharing(budget=2)), status=1)
        self.assertIn("need 2.125 ms of each period, and its budget is 2 ms", done.stderr)

    def test_budgets_beyond_the_whole_core_draw_a_warning(self):
        for budget, warned in (9.5, False), (9.6, True):
            errors = self.tickwise("run", self.scenario(sharing(budget=budget)), status=(0, 1)).stderr
            self.assertEqual("with 'T', the servers' budgets add up" in errors, warned)

    def test_one_server_may_give_priorities_and_another_leave_them_out(self):
        tasks = [{"name": name, "server": server, "period": period, "wcet": 1} | keys
                 for name, server, period, keys in [("a", "S", 20, {"priority": 1}), ("b", "S", 40, {"priority": 2}),
                                                    ("c", "T", 40, {}), ("d", "T", 20, {})]]
        servers = [{"name": name, "period": 10, "budget": 2} for name in "ST"]
        self.simulate(system(tasks, servers))
        self.assertEqual(self.rows("SELECT task FROM jobs WHERE job = 1 ORDER BY finish_ns"), list("badc"))
        tasks[3]["priority"] = 1
        self.refused(system(tasks, servers), "'c' has no priority, but 'd' has one")

    def test_a_tick_is_late_to_release_and_to_deplete(self):
        scenario = system([{"name": "a", "server": "S", "period": 40, "offset": 0.5, "wcet": 4}],
                          [{"name": "S", "period": 10, "budget": 2.5}])
        self.assertEqual(self.finishes(scenario), [12])
        self.assertEqual(self.finishes(scenario, "--set", "tick=1"), [12])
        self.assertEqual(self.rows("""SELECT start_ns / 1e6, end_ns / 1e6 FROM slices
                                      WHERE kind = 'task'"""), [(1, 3), (10, 12)])

    def test_edf_meets_a_full_load_that_priorities_do_not(self):
        scenario = system([{"name": "a", "period": 4, "wcet": 2},
                           {"name": "b", "period": 6, "wcet": 3}], duration=600)
        self.simulate(scenario, "--set", "scheduler=edf")
        self.assertEqual(self.rows("SELECT count(*) FROM slices WHERE kind = 'idle'"), [0])
        self.assertIn("deadline", self.simulate(scenario, status=1)["violations"])

    def test_under_edf_a_job_without_a_deadline_goes_last(self):
        self.assertEqual(self.finishes(system(
            [{"name": "undated", "arrivals": [0], "wcet": 5},
             {"name": "dated", "period": 40, "offset": 1, "wcet": 2}], scheduler="edf")), [7, 3])

    def test_signals_keep_their_flow_between_servers(self):
        report = self.simulate(SCENARIOS / "hsf/open-system.yaml")
        self.assertGreater(report["reads"], 40)
        unprotected = self.simulate(SCENARIOS / "hsf/open-system.yaml", "--protocol", "shared",
                                    status=1)
        self.assertIn("flow", unprotected["violations"])


class Protocols(Schedules):
    def test_each_gives_its_own_schedule(self):
        for protocol, finishes, budgets in (("hsrp", [13.5, 6.5], [4, 4, 4, 4]),
                                            ("hsrp-payback", [20.5, 6.5], [4, 3, 4, 4]),
                                            ("sirap", [21.5, 5.5], [4, 4, 4, 4])):
            with self.subTest(protocol):
                self.assertEqual(self.finishes(sharing(protocol=protocol)), finishes)
                self.assertEqual(self.budgets("S"), budgets)

    def test_a_debt_beyond_one_budget_is_paid_from_several(self):
        self.simulate(sharing([{"work": 1}, *section(6)], protocol="hsrp-payback", budget=2,
                              overrun=6))
        self.assertEqual(self.budgets("S"), [2, 0, 0, 1])

    def test_a_replenishment_ends_an_overrun(self):
        self.simulate(sharing([{"work": 8}, *section(3)], protocol="hsrp-payback", budget=9))
        self.assertEqual(self.budgets("S"), [9, 8, 9, 9])

    def test_sirap_tests_the_hold_or_the_longest_section(self):
        def locked_at(protocol, **options):
            self.simulate(sharing([{"work": 1.5}, *section(2, **options)], protocol=protocol))
            return self.rows("SELECT time_ns / 1e6 FROM events WHERE kind = 'lock' AND task = 'a'")
        self.assertEqual(locked_at("sirap"), [1.5])
        self.assertEqual(locked_at("sirap", hold=2.5), [10])
        self.assertEqual(locked_at("sirap-uniform"), [10])

    def test_sirap_suspends_in_a_deferrable_server(self):
        self.assertEqual(self.finishes(sharing(protocol="sirap", kind="deferrable")), [21.5, 4.5])
        self.assertEqual(self.rows("SELECT count(*) FROM slices WHERE kind = 'spin'"), [0])

    def test_a_section_that_is_longer_than_declared_is_reported(self):
        self.simulate(sharing(section(3.5)), status=1)
        self.assertEqual(self.violations(), [(3, "a held R for longer than the 3 ms that is declared")])
        self.simulate(system([{"name": "a", "period": 40, "body": section(2, hold=1)}],
                             resources=[{"name": "R"}]), status=1)
        self.assertEqual(self.violations(), [(1, "a held R for longer than the 1 ms that is declared")])

    def test_an_overrun_is_not_renewed(self):
        self.simulate(sharing([{"work": 3}, *section(6)]), status=1)
        self.assertIn((7, "S ran out of budget while a held R, which other servers share"),
                      self.violations())
        self.assertEqual(self.rows("SELECT start_ns / 1e6 FROM jobs WHERE task = 'b'"), [14])

    def test_priority_calling_raises_the_holder_only_once_a_task_waits(self):
        scenario = system(
            [{"name": "high", "period": 40, "offset": 2, "body": [{"work": 1}, *section(1)]},
             {"name": "middle", "period": 40, "offset": 1, "wcet": 10},
             {"name": "low", "period": 40, "body": section(4)}], resources=[{"name": "R"}])
        self.assertEqual(self.finishes(scenario), [6, 16, 4])
        self.assertEqual(self.finishes(scenario, "--set", "resources.R.protocol=priority-calling"),
                         [7, 16, 6])

    def test_a_given_ceiling_keeps_out_those_that_do_not_use_the_resource(self):
        flat = system([{"name": "high", "period": 40, "offset": 1, "priority": 5, "wcet": 1},
                       {"name": "low", "period": 40, "priority": 2, "body": section(4)}],
                      resources=[{"name": "R", "ceiling": 4}])
        for kernel in ("kernel=hsf", "kernel=osek"):
            self.assertEqual(self.finishes(flat, "--set", kernel), [2, 5])
            self.assertEqual(self.finishes(flat, "--set", kernel, "--set", "resources.R.ceiling=5"),
                             [5, 4])
        self.refused(flat, "used by 'low' at priority 2", arguments=("--set", "resources.R.ceiling=1"))
        self.refused(flat, "under EDF", arguments=("--set", "scheduler=edf"))

        served = sharing()
        served["servers"].append({"name": "top", "period": 8, "budget": 1, "kind": "deferrable"})
        served["tasks"].append({"name": "c", "server": "top", "period": 40, "offset": 3.5, "wcet": 1})
        self.assertEqual(self.finishes(served)[2], 4.5)
        self.assertEqual(self.finishes(served, "--set", "resources.R.ceiling=3")[2], 6)

    def test_a_section_that_calls_c_has_the_length_that_is_declared(self):
        source = self.write("f.c", """#include <tickwise/virtual_time.h>
                                      void f(void) { tw_work_ns(2000000); }""")
        table = self.write("cpu.json", {"name": "cpu", "clock": "1GHz", "word": 4,
                                        "costs": {"script.step": 1000}})
        scenario = sharing([{"work": 3.997}, {"lock": "R"}, {"call": "f"}, {"unlock": "R"}],
                           overrun=2) | {"sources": [str(source)], "cpu": str(table)}
        self.simulate(scenario)
        self.assertEqual(self.rows("SELECT count(*) FROM spans WHERE kind = 'overrun'"), [1])
        self.assertIsNone(self.json("analyze", self.scenario(scenario))["servers"][0]["passes_local_test"])
        self.refused(scenario, "cannot be derived", arguments=("--set", "servers.S.overrun=null"))
        self.refused(scenario, "needs bounds", arguments=("--set", "servers.S.budget=auto"))

    def test_a_plugin_of_the_user_is_watched_like_any_other(self):
        plugin = self.write("bare.c", """
            #include <tickwise/plugin.h>
            static void lock(const tw_claim *claim, const tw_scheduler *scheduler, void *kernel) {
                const tw_server_claim *between = claim->between_servers;
                scheduler->push_ceiling(kernel, claim->entry, claim->ceiling);
                scheduler->servers->push_ceiling(kernel, between->entry, between->ceiling);
            }
            static void unlock(const tw_claim *claim, const tw_scheduler *scheduler, void *kernel) {
                scheduler->servers->pop_ceiling(kernel, claim->between_servers->entry);
                scheduler->pop_ceiling(kernel, claim->entry);
                scheduler->reschedule(kernel);
            }
            static const tw_lock_ops ops = {lock, unlock};
            static const tw_lock_rules rules = {&ops, .ceiling = TW_CEILING_TOP};
            static const tw_lock_protocol bare = {"bare", "SRP alone", .between_servers = &rules};
            TW_PLUGIN(bare, .lock = &bare);""")
        self.simulate(sharing(protocol="bare"), "--plugin", plugin, status=1)
        self.assertEqual(self.violations(),
                         [(4, "S ran out of budget while a held R, which other servers share")])
        self.tickwise("analyze", self.scenario(sharing(protocol="bare")), "--plugin", plugin, status=1)


class Semaphores(Schedules):
    def test_a_signal_wakes_a_task_of_a_sleeping_server(self):
        self.assertEqual(self.finishes(SCENARIOS / "hsf/semaphore.yaml"), [4, 24, 4, 24])

    def test_units_are_counted_and_go_to_the_most_urgent(self):
        takes = [{"wait": "s"}, {"work": 1}]
        scenario = system(
            [{"name": "high", "period": 40, "offset": 3, "body": takes},
             {"name": "middle", "period": 40, "offset": 2, "body": takes},
             {"name": "first", "period": 40, "body": takes},
             {"name": "giver", "period": 40, "body": [{"work": 4}, *[{"signal": "s"}] * 3]}],
            semaphores=[{"name": "s", "initial": 1}])
        self.assertEqual(self.finishes(scenario), [6, 7, 1, 7])
        self.assertEqual(self.rows("SELECT level FROM levels ORDER BY id"), [1, 0, 1])

    def test_waits_that_nothing_can_end_are_a_deadlock_before_any_deadline(self):
        tasks = [{"name": name, "period": 99, "body": [{"work": 1}, {"wait": mine}, {"signal": other}]}
                 for name, mine, other in ["asu", "bus"]]
        self.simulate(system(tasks, semaphores=["s", "u"]), status=1)
        self.assertEqual(self.rows("SELECT kind, time_ns / 1e6, detail FROM violations"),
                         [("deadlock", 2, "a waits for s, which needs b; b waits for u, which needs a")])
        late = {"name": "c", "arrivals": [50], "body": [{"signal": "s"}]}
        self.simulate(system([*tasks, late], semaphores=["s", "u"]))


class Refusals(Case):
    def refused_with(self, settings, *words, scenario=SHARING):
        self.refused(scenario, *words, arguments=[word for one in settings for word in ("--set", one)])

    def test_a_hold_time_that_no_budget_exceeds(self):
        self.refused(sharing(protocol="sirap", budget=2), "would wait for ever", "(2 ms)")
        self.refused(sharing(protocol="sirap-uniform", budget=3), "would wait for ever", "(3 ms)")

    def test_protocols_in_the_wrong_place(self):
        self.refused_with(["resources.R.protocol=sirap"], "a protocol for a server")
        self.refused_with(["servers.S.protocol=srp"], "a protocol for a resource")
        self.refused_with(["resources.R.protocol=priority-calling"], "within one server only")
        figure = SCENARIOS / "hsf/figure-1-deadlock.yaml"
        self.refused_with(["kernel=osek"], "needs 'kernel: hsf'", scenario=figure)
        self.refused_with(["scheduler=edf"], "needs fixed priorities", scenario=figure)
        self.refused_with(["resources.R1.protocol=srp"], "its own protocol", scenario=figure)

    def test_a_protocol_that_no_signal_takes_is_not_ignored(self):
        self.refused(SHARING, "--set 'servers.*.protocol=sirap'", arguments=["--protocol", "sirap"])
        self.refused(SHARING, "did you mean 'ltdbp'", arguments=["--protocol", "ltdpb"])

    def test_servers_name_the_kernel_that_has_them(self):
        self.refused(SHARING | {"kernel": "osek"}, "choose 'kernel: hsf'")

    def test_what_the_kernel_cannot_run(self):
        self.refused_with(["tasks.b.server=null"], "'b' needs a 'server'")
        self.refused_with(["servers.*.priority=1"], "'T' has the priority of 'S'")
        self.refused_with(["tasks.*.priority=1", "tasks.b.server=S"], "'b' has the priority of 'a'")
        self.refused_with(["tick=3"], "multiple of the tick")
        self.refused(sharing([{"lock": "R"}, {"wait": "s"}, {"unlock": "R"}])
                     | {"semaphores": [{"name": "s"}]}, "unlock 'R' first")
        self.refused(system([{"name": f"t{index}", "period": 1, "wcet": 0} for index in range(4097)]),
                     "at most 4096 tasks")


main()
