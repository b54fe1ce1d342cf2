"""inputs.py KIND SIZE... prints an input. It uses only random(), whose sequence is the same in every Python 3."""
import itertools
import random
import sys

draw = random.Random(1).random


def below(limit):
    return int(draw() * limit)


def about_zipf(limit):
    return int(limit ** draw()) - 1


def word():
    return ''.join('etaoinshrdlucmfwypvbgk'[int(22 * draw() ** 2)] for _ in range(3 + below(8)))


def text(words, vocabulary):
    """Lines of ten words, the common ones far more often than the rest."""
    known = [word() for _ in range(vocabulary)]
    for _ in range(words // 10):
        print(' '.join([known[about_zipf(vocabulary)] for _ in range(10)]))


def flow(nodes, arcs):
    """A minimum-cost flow in DIMACS format. A dear ring keeps it feasible."""
    print('p min', nodes, arcs + nodes)
    for node in range(1, nodes // 20):
        print(f'n {node} 100\nn {nodes - node} -100')
    for node in range(nodes):
        print(f'a {node + 1} {(node + 1) % nodes + 1} 0 1000000 10000')
    for _ in range(arcs):
        print(f'a {1 + below(nodes)} {1 + below(nodes)} 0 {1 + below(100)} {1 + below(10000)}')


def lp(rows, columns):
    """A sparse covering LP in MPS format."""
    print('NAME          cover\nROWS\n N  cost')
    for row in range(rows):
        print(f' G  r{row}')
    print('COLUMNS')
    for column in range(columns):
        print(f'    c{column:<8} cost      {1 + below(100)}')
        for row in sorted({below(rows) for _ in range(4)} | {column % rows}):
            print(f'    c{column:<8} r{row:<8} {1 + below(9)}')
    print('RHS')
    for row in range(rows):
        print(f'    rhs       r{row:<8} {1 + below(20)}')
    print('ENDATA')


def cnf(variables):
    """Random 3-SAT at the threshold."""
    clauses = variables * 42 // 10
    print('p cnf', variables, clauses)
    for _ in range(clauses):
        print(*((1 + below(variables)) * (1 - 2 * below(2)) for _ in range(3)), 0)


def xml(items):
    """Items that refer to each other."""
    print('<site>')
    for item in range(items):
        print(f'<item id="i{item}" group="g{below(200)}"><name>{word()}</name><price>{below(1000)}</price>'
              + ''.join(f'<see ref="i{below(items)}"/>' for _ in range(4)) + '</item>')
    print('</site>')


def cube(side):
    """A CalculiX deck: a cube of bricks, fixed on one face and pulled at a corner."""
    def node(x, y, z):
        return 1 + x + (side + 1) * (y + (side + 1) * z)

    print('*NODE,NSET=all')
    for z, y, x in itertools.product(range(side + 1), repeat=3):
        print(node(x, y, z), x, y, z, sep=',')
    print('*ELEMENT,TYPE=C3D8R,ELSET=all')
    for brick, (z, y, x) in enumerate(itertools.product(range(side), repeat=3), 1):
        corners = [node(x + a, y + b, z + c) for c in (0, 1) for a, b in ((0, 0), (1, 0), (1, 1), (0, 1))]
        print(brick, *corners, sep=',')
    print(f'*NSET,NSET=base,GENERATE\n1,{(side + 1) ** 2}\n*BOUNDARY\nbase,1,3')
    print('*MATERIAL,NAME=steel\n*ELASTIC\n210000,.3\n*SOLID SECTION,ELSET=all,MATERIAL=steel')
    print(f'*STEP\n*STATIC,SOLVER=ITERATIVE SCALING\n*CLOAD\n{node(side, side, side)},1,100\n*END STEP')


KINDS = {kind.__name__: kind for kind in (text, flow, lp, cnf, xml, cube)}
KINDS[sys.argv[1]](*map(int, sys.argv[2:]))
