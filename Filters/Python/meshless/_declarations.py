"""The functions and structs of libmeshless that this package uses, as its headers declare them."""
from ctypes import Structure, c_char_p, c_double, c_int, c_int64, c_void_p

# The result and then the arguments, without the prefix mf_: v void, i int or enum, l int64_t, d double,
# s string, p any other pointer, A mf_array.
FUNCTIONS = {
    "context_create": "p", "context_destroy": "vp", "context_set_progress": "vppp", "context_error": "sp",
    "context_warning_count": "ip", "context_warning": "spi", "check_memory": "ipds",

    "options_create": "p", "options_destroy": "vp",
    **{f"options_set_{name}": "vpi" for name in (
        "method", "kernel", "degree", "neighbors", "anisotropy", "regression_plane", "smoothing", "window_weights",
        "outlier_filter", "value_bounds", "value_scale", "coordinate_system")},
    **{f"options_set_{name}": "vpd" for name in ("radius", "shape", "valid_distance", "smoothing_length", "noise")},
    "options_set_axis_scales": "vpddd", "options_set_axis_rotation": "vpddd", "options_set_manual_bounds": "vpdd",
    "options_set_splines": "vpiii", "options_set_knots": "vpiip", "options_set_weights": "vplp",
    "estimate_axis_scales": "ipppp", "kernel_name": "si",

    "geometry_create": "ippilpp", "geometry_destroy": "vp",
    "field_fit_kinds": "ippippp", "field_destroy": "vp", "field_evaluate": "ipplpp", "field_evaluate_grid": "ipppp",
    "field_extract": "ippipp", "field_range": "ippiip", "field_dimension": "ip", "field_array": "Api",
    "field_array_count": "ip", "field_sample_count": "lp", "field_sample_points": "vpp", "field_kernel": "ipi",
    "field_degree": "ipi", "field_value_scale": "ipi", "field_estimated_error": "dpi", "grid_from_bounds": "ippplp",
    "uncertainty_create": "ippip", "uncertainty_destroy": "vp", "uncertainty_evaluate": "ipplpp",
    "model_save": "ipps", "model_load": "ipsp", "model_size": "lp", "model_encode": "ippp", "model_decode": "iplpp",

    "domain_create": "ippiip", "domain_destroy": "vp", "choose_levels": "ippiipp", "contour": "ippppipp",
    "contour_options_create": "p", "contour_options_destroy": "vp", "contour_options_set_tolerance": "vpd",
    **{f"{kind}_options_set_{name}": "vpi" for kind in ("contour", "topology")
       for name in ("component", "resolution", "extrapolate")},
    "mesh_destroy": "vp", "mesh_point_count": "lp", "mesh_cell_count": "lp", "mesh_dimension": "ip",
    **{f"mesh_{name}": "pp" for name in ("points", "cell_starts", "corners", "normals", "levels")},

    "topology_options_create": "p", "topology_options_destroy": "vp", "topology_options_set_threshold": "vpd",
    "topology_options_set_smooth": "vpi", "topology_options_set_boundary": "vpi", "topology_options_set_types": "vpi",
    "complex_create": "ippipp", "complex_destroy": "vp",
    "persistence_compute": "ipppppp", "persistence_destroy": "vp",
    "critical_points_find": "ipppp", "critical_points_destroy": "vp", "critical_points_count": "lp",
    "critical_points_at": "ppl", "critical_points_lines": "pp",

    "surface_options_create": "p", "surface_options_destroy": "vp",
    **{f"surface_options_set_{name}": "vpi" for name in ("method", "detail", "domain", "remove_outliers")},
    "surface_options_set_sparsity": "vpd", "surface_options_set_minimum_support": "vpd",
    "surface_fit": "ipplpppp", "surface_destroy": "vp", "surface_polygonize": "ippidp",

    "laplacian_options_create": "p", "laplacian_options_destroy": "vp", "laplacian_options_set_weights": "vpi",
    "laplacian_options_set_consistent": "vpi", "laplacian_options_set_normals": "vpp",
    "laplacian_create": "ipplplpp", "laplacian_destroy": "vp", "laplacian_masses": "vpp",
    "spectrum_compute": "ippiip", "spectrum_destroy": "vp", "spectrum_eigenvalue": "dpi",
    "spectrum_functions": "vpiip", "spectrum_project": "ippppp",
    "extend_locally": "ippppp", "extend_harmonically": "ipppip",
}


class Array(Structure):
    _fields_ = [("name", c_char_p), ("components", c_int), ("values", c_void_p)]


class Output(Structure):
    _fields_ = [(name, c_void_p) for name in ("values", "gradients", "hessians", "valid", "standard_errors")]


class Grid(Structure):
    _fields_ = [("nodes", c_int64 * 3), ("origin", c_double * 3), ("step", c_double * 9)]


class Samples(Structure):
    _fields_ = [("dimension", c_int), ("count", c_int64), ("points", c_void_p), ("values", c_void_p)]


class CriticalPoint(Structure):
    """The first members of mf_critical_point."""
    _fields_ = [("position", c_double * 3), ("value", c_double), ("persistence", c_double), ("partner", c_int64),
                ("vertex", c_int64), ("type", c_int), ("order", c_int), ("is_on_boundary", c_int)]


TYPES = {"v": None, "i": c_int, "l": c_int64, "d": c_double, "s": c_char_p, "p": c_void_p, "A": Array}
