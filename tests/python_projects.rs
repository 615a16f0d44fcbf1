//! `run python -m app` finds the project. The Python package has its own tests, in python/tests.

use std::process::Command;

use crate::support::{Project, Ran, has};

const SHOW: &str = "import os, sys; print(os.path.basename(sys.prefix), os.listdir())";

fn run(project: &Project, script: &str, variables: &[(&str, &str)]) -> Ran {
    project.write("pyproject.toml", "").write("tests/requirements.txt", "").write("tests/a.keys", script);
    let mut command = project.command(&["run", "a.keys"]);
    command.current_dir(project.path("tests")).env_remove("PYTHONPATH").env_remove("VIRTUAL_ENV");
    Ran::from(command.envs(variables.iter().copied())).exits(0)
}

#[test]
fn a_module_of_the_project_runs_in_a_fresh_folder_on_the_projects_python() {
    if !has("python3") {
        return;
    }
    for (file, module) in [("app.py", "app"), ("app/__main__.py", "app"), ("src/app/cli.py", "app.cli")] {
        let project = Project::new();
        project.write(file, SHOW);
        Ran::from(Command::new("python3").args(["-m", "venv", "--without-pip"]).arg(project.path(".venv")))
            .exits(0);
        let script = format!("run python3 -m {module}\nsnap");
        run(&project, &script, &[]).says(".venv []");
        assert!(!run(&project, &script, &[("VIRTUAL_ENV", "other")]).says(" []").text.contains(".venv"));
    }
}

#[test]
fn the_users_pythonpath_counts_and_the_scripts_wins() {
    if has("python3") {
        let project = Project::new();
        project.write("lib/app.py", "print('from lib')").write("tests/own/app.py", "print('from own')");
        let variables = [("PYTHONPATH", "../lib")];
        run(&project, "run python3 -m app\nsnap", &variables).says("from lib");
        run(&project, "run python3 -m app\ncopy own\nenv PYTHONPATH=own\nsnap", &variables).says("from own");
    }
}

#[test]
fn any_other_module_sees_nothing_of_the_project() {
    if has("python3") {
        let project = Project::new();
        project.write("calendar.py", "raise SystemExit(9)").write("lib/calendar.py", "raise SystemExit(9)");
        let script = "run python3 -m timeit -n1 -r1 'import calendar'\nexpect exit 0";
        run(&project, script, &[("PYTHONPATH", "../lib")]);
    }
}
