"""Both engines give the same rows."""
from harness import PROGRAM, SCENARIOS, Case, main
from random_system import random_system


class Engines(Case):
    def same_rows(self, scenario, *arguments):
        dumps = []
        for engine in "native", "simgrid":
            report = self.simulate(scenario, "--engine", engine, *arguments, status=(0, 1))
            dumps.append((report, self.dump()))
        self.assertEqual(*dumps)
        self.assertTrue(dumps[0][1]["jobs"])

    def test_on_every_kernel(self):
        for kernel in self.json("list", "kernels")["kernels"]:
            paths = sorted((SCENARIOS / kernel["name"]).glob("*.yaml"))
            self.assertTrue(paths)
            for path in paths[-2:]:
                with self.subTest(path=path):
                    self.same_rows(path)

    def test_on_several_cores_and_ecus(self):
        self.same_rows(random_system(3, cores=3, sporadic=0.3, execution="random", ties="random"))
        self.same_rows({"unit": "us", "ecus": [{"name": "a", "drift": 50}, {"name": "b", "cpu": "pic18f452"}],
                        "duration": "1s", "tasks": [{"name": name, "ecu": name[0], "period": 4000, "wcet": 900}
                                                    for name in ("a1", "a2", "b1", "b2")],
                        "signals": [{"name": e, "writer": e + "1", "readers": [e + "2"]} for e in "ab"]})

    def test_over_a_long_run(self):
        self.same_rows({"duration": "100000s", "execution": "random", "tasks": [
            {"name": "a", "period": "17.000000001s", "bcet": "1ns", "wcet": "5s"},
            {"name": "b", "min_gap": "29s", "wcet": "7.000000003s"}]})

    def test_the_program_itself_does_not_load_simgrid(self):
        self.assertNotIn(b"libsimgrid.so", PROGRAM.read_bytes())


main()
