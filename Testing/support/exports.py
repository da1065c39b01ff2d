"""One small field, as each of several programs exports it. All are made up from their manuals' forms."""
from __future__ import annotations

from typing import Callable, NamedTuple, Sequence

import numpy as np

POINTS = np.array([[0.5, 1.5, 2.25], [1.5, 0.25, 3.5], [2.75, 2.5, 0.5], [0.25, 3.0, 1.0]])
FLOW = np.array([[9.5, 0.25, -1.5], [8.25, 0.5, 0.75], [7.0, -0.75, 0.5], [6.5, 1.25, 2.0]])
PLANE, FLAT_FLOW = POINTS * [1, 1, 0], FLOW * [1, 1, 0]


class Export(NamedTuple):
    ending: str
    text: str
    points: np.ndarray
    arrays: Sequence[str]
    vector: np.ndarray | None = None  # the last array


def rows(form: str, cell: Callable[[float], str] = "{:g}".format) -> str:
    """A line for each sample, with {n} for its number and {x}, {y}, {z}, {u}, {v} and {w}."""
    return "".join(form.format(n=n + 1, **dict(zip("xyzuvw", map(cell, [*point, *flow])))) + "\n"
                   for n, (point, flow) in enumerate(zip(POINTS, FLOW)))


_COMSOL = "% Model:   a.mph\n% Version: COMSOL 6.1\n% Dimension:          {}\n% Nodes:  4\n% Length unit: m\n"
_TECPLOT = 'TITLE="a, b" VARIABLES="X mm", "Y mm", "U m/s", "V m/s", "CHC", '
_CFX = "[Name]\nPlane {}\n\n[Data]\nNode Number, X [ m ], Y [ m ], Z [ m ], Velocity u [ m s^-1 ], " \
       "Velocity v [ m s^-1 ], Velocity w [ m s^-1 ]\n"
_CFX_ROWS = rows("{n}, {x}, {y}, {z}, {u}, {v}, {w}", "{:.8e}".format).splitlines(True)
_CFX_ARRAYS = ["Node Number", *(f"Velocity {c} [ m s^-1 ]" for c in "uvw"), "Velocity [ m s^-1 ]"]

EXPORTS = {
    "COMSOL in time": Export("txt", _COMSOL.format(2) + "% x    y    T (K) @ t=0, p=1 T (K) @ t=0.5, p=1\n"
                             + rows("{x} {y} {u} {v}"), PLANE, ["T (K) @ t=0, p=1", "T (K) @ t=0.5, p=1"]),
    "COMSOL round an axis": Export("txt", _COMSOL.format(2) + "% r   z   p (Pa)   spf.U (m/s)\n"
                                   + rows("{x} {y} {u} {v}"), PLANE, ["p (Pa)", "spf.U (m/s)"]),
    "COMSOL with commas": Export("csv", "% Model,a.mph\n% Dimension,3\n% X,Y,Z,u (m/s),v (m/s),w (m/s)\n"
                                 + rows("{x},{y},{z},{u},{v},{w}"), POINTS,
                                 ["u (m/s)", "v (m/s)", "w (m/s)", "uvw (m/s)"], FLOW),
    "Fluent": Export("txt", "cellnumber    x-coordinate    y-coordinate  x-velocity  y-velocity\n"
                     + rows("  {n} {x} {y} {u} {v}", "{:16.9E}".format), PLANE,
                     ["cellnumber", "x-velocity", "y-velocity", "velocity"], FLAT_FLOW),
    "CFX": Export("csv", "\n" + _CFX.format(1) + "".join(_CFX_ROWS) + "\n[Faces]\n" + "0, 1, 2\n" * 9,
                  POINTS, _CFX_ARRAYS, FLOW),
    "CFX with two places": Export("csv", _CFX.format(1) + "".join(_CFX_ROWS[:2]) + "\n[Lines]\n0, 1\n\n"
                                  + _CFX.format(2) + "".join(_CFX_ROWS[2:]), POINTS, _CFX_ARRAYS, FLOW),
    "STAR-CCM+": Export("csv", ",".join(f'"Velocity[{c}] (m/s)"' for c in "ijk") + ","
                        + ",".join(f'"Position[{c}] (m)"' for c in "XYZ") + "\n" + rows("{u},{v},{w},{x},{y},{z}"),
                        POINTS, [*(f"Velocity[{c}] (m/s)" for c in "ijk"), "Velocity (m/s)"], FLOW),
    "OpenFOAM surface": Export("raw", "# U  FACE_DATA 4\n#  x  y  z  U_x  U_y  U_z\n"
                               + rows("{x} {y} {z} {u} {v} {w}"), POINTS, ["U_x", "U_y", "U_z", "U"], FLOW),
    "OpenFOAM centres": Export("csv", "Ux,Uy,Uz,Cx,Cy,Cz\n" + rows("{u},{v},{w},{x},{y},{z}"), POINTS,
                               ["Ux", "Uy", "Uz", "U"], FLOW),
    "parentheses": Export("dat", "# position U\n" + rows("({x} {y} {z}) ( {u} {v} {w} )"), POINTS,
                          ["U:0", "U:1", "U:2", "U"], FLOW),
    "ParaView": Export("csv", "velocity:0,velocity:1,velocity:2,Points:0,Points:1,Points:2\n"
                       + rows("{u},{v},{w},{x},{y},{z}"), POINTS,
                       ["velocity:0", "velocity:1", "velocity:2", "velocity"], FLOW),
    "Insight": Export("vec", _TECPLOT + 'DATASETAUXDATA Application="PIV" ZONE I=2, J=2, F=POINT\n'
                      + rows("{x}, {y}, {u}, {v}, 1"), PLANE, ["U m/s", "V m/s", "CHC", "UVW m/s"], FLAT_FLOW),
    "Tecplot on lines": Export("vec", 'TITLE = "a"\nVARIABLES = x, y\n"T"\n"P"\nZONE T="z 1", I=4\n'
                               + rows("{x} {y} {u} {v}"), PLANE, ["T", "P"]),
    "DaVis": Export("txt", '#DaVis 8.4.0 2D-vector 16 2 2 "position" "mm" "position" "mm" "velocity" "m/s"\n'
                    + rows("{x}\t{y}\t{u}\t{v}").replace(".", ","), PLANE, ["u", "v", "uvw"], FLAT_FLOW),
    "ERDDAP": Export("csv", "time,glat,glon,depth,temp\nUTC,degrees_north,degrees_east,m,degree_C\n"
                     + rows("2020-01-0{n}T00:00:00Z,{y},{x},{z},{u}"), PLANE, ["time", "depth", "temp"]),
    "Ocean Data View": Export("txt", "//<Encoding>UTF-8</Encoding>\nCruise\tStation\tLongitude [degrees_east]\t"
                              "Latitude [degrees_north]\tTemperature [degC]\tQV:SEADATANET\n"
                              + rows("A\t{n}\t{x}\t{y}\t{u}\t1"), PLANE,
                              ["Cruise", "Station", "Temperature [degC]", "QV:SEADATANET"]),
    "Datamine blocks": Export("csv", "IJK,XINC,YINC,ZINC,XC,YC,ZC,AU\n" + rows("{n},5,5,2,{x},{y},{z},{u}"),
                              POINTS, ["IJK", "XINC", "YINC", "ZINC", "AU"]),
    "Vulcan blocks": Export("csv", "dim_x,dim_y,dim_z,centroid_x,centroid_y,centroid_z,au\n"
                            + rows("5,5,2,{x},{y},{z},{u}"), POINTS, ["dim_x", "dim_y", "dim_z", "au"]),
    "numbered axes": Export("csv", "y,x1,x2,z1,z2\n" + rows("{w},{x},{y},{u},{v}"), PLANE, ["y", "z1", "z2"]),
    "stray commas": Export("xyz", rows("{x} {y} {z},"), POINTS, []),
}
