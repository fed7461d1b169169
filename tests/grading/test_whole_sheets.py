"""Whole questions that the first release marked unfairly: the givens, the answers, and the items that lose points."""

import pytest

from examgen.exams import record
from tests.grading.in_memory import marked_sheet
from tests.helpers import Exam

SHEETS = {
    "P taken for 1": (
        "cantilever-castigliano",
        "L=2 w=2 P=7 EI=4",
        "V_max=5 M_max=6 delta_A=1.667 theta_A=0.001167",
        "V_max",
    ),
    "a taken for 480": (
        "castigliano-bar",
        "P=500 a=400 L=650 d=45 E=210 G=81 T_0=330",
        "delta_b=1.519 delta_A=3.815 phi_B=0.4625",
        "delta_b",
    ),
    "S_y taken for 920, beyond the range of a formula": (
        "traffic-light-weld",
        "W=320 v_min=20 v_max=80 C_d=2 rho=1.15 A=1.2 L=4.5 a=4 r=100 h=3 S_y=420 K_fs=2.2",
        "F_max=681.5 T=3067 M=3083 tau_T=23.01 tau_M=46.27 tau=51.67 n_s=8.902 S_e=530.8 tau_a=20.1 tau_m=33 n_f=7.034",
        "n_s",
    ),
    "alpha taken for 80, which looks like a slip": (
        "truss-buckling",
        "H=3.2 alpha=30 beta=60 gamma=45 d_o=88.9 t=6.3 E=205 S_y=355",
        "I=1402000 P_AB=268.7 P_BC=207.8 governs=BC T_max=134.5",
        "P_AB",
    ),
    "trivial values": (
        "bolted-vessel",
        "bolt=M16 grade=9.8 L=90 P=430 n_L=1.75 E_s=200 E_m=115",
        "k_b=1000 k_m=1000 C=0.5 F_i=90 N_req=37.63 N_b=38 T=288",
        "k_b k_m C F_i N_req N_b T",
    ),
    "rounded to three figures": (
        "bolted-vessel",
        "bolt=M24 grade=5.8 L=100 P=230 n_L=1.75 E_s=210 E_m=125",
        "k_b=950 k_m=2510 C=0.275 F_i=121 N_req=8.51 N_b=9 T=581",
        "",
    ),
    "cut off at three figures": (
        "bolted-vessel",
        "bolt=M18 grade=10.9 L=95 P=280 n_L=2.25 E_s=200 E_m=105",
        "k_b=535 k_m=1474 C=0.266 F_i=143 N_req=10.4 N_b=11 T=515",
        "",
    ),
    "both stresses doubled": (
        "shaft-yield",
        "L=1.05 T=450 P=600 D=32 S_y=235",
        "M_max=210 sigma=130.6 tau=139.9 sigma_1=219.6 sigma_2=-89.09 n_tresca=0.7612 n_mises=0.8539",
        "sigma",
    ),
    "a wrong least force": (
        "traffic-light-weld",
        "W=240 v_min=15 v_max=75 C_d=2 rho=1.2 A=1 L=5 a=5 r=100 h=3 S_y=300 K_fs=2.2",
        "F_max=520.8 T=2604 M=2867 tau_T=19.54 tau_M=43.03 tau=47.26 n_s=3.174 S_e=173.1 tau_a=17.02 "
        "tau_m=31.09 n_f=2.588",
        "tau_a",
    ),
    "a wrong share that changes the choice": (
        "truss-buckling",
        "H=1.9 alpha=30 beta=45 gamma=80 d_o=70 t=5 E=207 S_y=355",
        "I=542400 P_AB=76.74 P_BC=153.5 governs=BC T_max=18.79",
        "T_max",
    ),
}


def pairs(text):
    return dict(pair.split("=") for pair in text.split())


@pytest.mark.parametrize("case", SHEETS)
def test_sheet(tmp_path, case):
    problem, givens, answers, lost = SHEETS[case]
    fixed = "".join(f'{name} = "{value}"\n' for name, value in pairs(givens).items())
    question = f'[[question]]\nproblem = "{problem}"\npoints = 10\nrequirements = false\n[question.givens]\n{fixed}'
    exam = Exam(tmp_path, question, students=1)
    exam.build()
    marks = marked_sheet(record.read(exam.out), pairs(answers))
    assert [name for name, mark in marks.items() if mark.share < 1] == lost.split()
