"""Programs in C, under the paper's names."""
import textwrap

from harness import Case, main

HEAD = """
#include <assert.h>
#include <semaphore.h>
#include <string.h>
#include <tickwise/cartos.h>
#include <tickwise/virtual_time.h>
"""


class Functions(Case):
    def program(self, code, tasks, **keys):
        self.write("main.c", HEAD + textwrap.dedent(code))
        tasks = [{"name": task, "function": task} if isinstance(task, str) else task for task in tasks]
        return {"kernel": "cartos", "duration": "20ms", "sources": ["main.c"], "tasks": tasks} | keys

    def test_every_call_on_semaphores_and_queues(self):
        self.write("other.c", HEAD + "DECLARE_SEMAPHORE(s); DECLARE_SEMAPHORE_N(m); DECLARE_QUEUE(q);"
                   "void give(void) { sem_signal(s); sem_signal_n(m, 4); queue_enqueue(q, 'x'); }")
        report = self.simulate(self.program("""
            SEMAPHORE(s, 0, 2);
            SEMAPHORE_N(m, 1, 2);
            QUEUE(q, 4, 1, 1);
            void use(void) {
                sem_wait(s);
                sem_token_t first = sem_start_wait(s), second = sem_start_wait(s);
                sem_signal(s);
                BOOL ready = sem_continue_wait(s, first);
                assert(first > 2 && ready && !sem_continue_wait(s, second));
                sem_abort_wait(s, first);
                sem_finish_wait(s, second);

                sem_wait_n(m, 2);
                first = sem_start_wait_n(m, 3), second = sem_start_wait_n(m, 2);
                assert(sem_continue_wait_n(m, first, 3) && !sem_continue_wait_n(m, second));
                sem_finish_wait_n(m, first, 1);
                sem_finish_wait_n(m, second);
                sem_abort_wait_n(m, sem_start_wait_n(m, 9), 9);

                uint8_t got[5] = "";
                assert(queue_dequeue(q) == 'x');
                queue_enqueue_many(q, 2, "ab");
                queue_enqueue_many(q, 0, "");
                queue_abort_enqueue(q, queue_start_enqueue(q, 4));
                queue_abort_dequeue(q, queue_start_dequeue(q, 4));
                first = queue_start_enqueue(q, 2), second = queue_start_dequeue(q, 3);
                assert(queue_continue_enqueue(q, first) && !queue_continue_dequeue(q, second));
                queue_finish_enqueue(q, first, 1, "cd");
                queue_finish_dequeue(q, second, 1, got);
                queue_dequeue_many(q, 2, got + 1);
                assert(strcmp((char *)got, "abc") == 0);
                TerminateTask();
            }""", ["give", "use"], sources=["main.c", "other.c"]))
        self.assertEqual(report["jobs"], 2)
        self.assertEqual(self.rows("SELECT object, kind, capacity FROM objects ORDER BY 1"),
                         [("m", "semaphore", 5), ("q", "queue", 4), ("s", "semaphore", 1)])
        self.assertEqual(self.rows("SELECT task, object FROM events WHERE kind = 'block'"), [("use", "s")])

    def test_task_services_and_what_follows_a_termination(self):
        self.simulate(self.program("""
            void worker(void) { ResumeTask(2); TerminateTask(); assert(0); }
            void manager(void) { ActivateTask(tw_cartos_task_named("worker")); WaitTask(); TerminateTask(); }
            """, [{"name": "worker", "function": "worker", "autostart": False, "wcet": "500us"},
                  {"name": "manager", "function": "manager", "period": "20ms"},
                  {"name": "reader", "period": "20ms", "offset": "5ms", "wcet": "1ms"}],
            signals=[{"name": "x", "writer": "manager", "readers": ["reader"]}]))
        self.assertEqual(self.rows("SELECT task, finish_ns FROM jobs ORDER BY 1"),
                         [("manager", 500_000), ("reader", 6_000_000), ("worker", 500_000)])
        self.assertEqual(self.rows("SELECT expected, got FROM reads"), [(1, 1)])

    def test_steps_share_a_semaphore_with_code_that_polls(self):
        program = self.program("""
            SEMAPHORE(s, 0, 1);
            void poll(void) {
                sem_token_t token = sem_start_wait(s);
                while (!sem_continue_wait(s, token)) {}
                sem_finish_wait(s, token);
            }""", [{"name": "giver", "body": [{"signal": "s"}]}, "poll"], semaphores=["s"])
        self.assertEqual(self.simulate(program)["jobs"], 2)
        self.tickwise("check", self.scenario(program))
        self.refused(program | {"semaphores": [{"name": "s", "initial": 3}]}, "write 'initial: 0'")

    def test_broken_rules_are_reported(self):
        self.simulate(self.program("""
            QUEUE(q, 4, 1, 1);
            SEMAPHORE(s, 0, 1);
            void waits(void) { sem_wait(s); }
            void f(void) {
                char bytes[300];
                ActivateTask(0);
                ResumeTask(3);
                ResumeTask(2);
                assert(!sem_continue_wait(s, 2) && !queue_start_dequeue(q, 5));
                sem_signal(s);
                queue_dequeue_many(q, 257, bytes);
                assert(0);
            }""", ["f", "waits"]), status=1)
        details = self.rows("SELECT detail FROM violations ORDER BY id")
        expected = ["no task has", "no task has", "not in WaitTask", "stale token",
                    "more than fits into q", "more than fits into q"]
        self.assertEqual(len(details), len(expected))
        for detail, words in zip(details, expected):
            self.assertIn(words, detail)

    def test_a_deadlock_names_the_semaphores_of_the_code(self):
        self.simulate(self.program("""
            SEMAPHORE(x, 1, 1);
            SEMAPHORE(y, 1, 1);
            void a(void) { sem_wait(x); tw_work_ns(2000000); sem_wait(y); }
            void b(void) { sem_wait(y); tw_work_ns(2000000); sem_wait(x); }""", ["a", "b"]), status=1)
        self.assertEqual(self.rows("SELECT detail FROM violations"), [
            "a waits for 1 unit of y, which needs b; b waits for 1 unit of x, which needs a"])

    def test_basic_calls_do_not_compile_on_a_many_semaphore(self):
        self.refused(self.program("SEMAPHORE_N(m, 1, 1); void f(void) { sem_wait(m); }", ["f"]),
                     "does not compile")

    def test_another_kernel_is_named_as_the_fault(self):
        program = self.program("void f(void) { WaitTask(); }", ["f"], kernel="ct")
        done = self.tickwise("run", self.scenario(program), status=3)
        self.assertIn("needs 'kernel: cartos'", " ".join((done.stdout + done.stderr).split()))


main()
