# libmeshless. This folder also builds on its own, without VTK.
cmake_minimum_required(VERSION 3.18)
if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  project(Meshless LANGUAGES C)
  include(settings.cmake)
endif()

find_package(OpenMP REQUIRED COMPONENTS C)
find_package(PkgConfig REQUIRED)
pkg_check_modules(LAPACKE REQUIRED IMPORTED_TARGET GLOBAL lapacke)
pkg_check_modules(ARPACK REQUIRED IMPORTED_TARGET GLOBAL arpack)
pkg_check_modules(MESHLESS_ZLIB REQUIRED IMPORTED_TARGET GLOBAL zlib)
# CHOLMOD 3 comes with no CMake or pkg-config file.
find_path(CHOLMOD_INCLUDE_DIR cholmod.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(CHOLMOD_LIBRARY cholmod REQUIRED)
include(CheckLibraryExists)
check_library_exists(mvec _ZGVeN8v_log "" MESHLESS_HAVE_LIBMVEC)

set(plain_sources
  base/cholesky.c base/matrix.c base/moments.c base/quantile.c base/small.c base/sort.c
  base/sparse.c
  base/team/pages.c base/team/route.c base/team/team.c
  search/groups.c search/metric_search.c search/reach.c search/strip.c search/tree.c
  search/shared/claims.c search/shared/copies.c search/shared/crown.c
  field/array_choices.c field/batch.c field/channel.c field/evaluate.c field/field.c
  field/antialias.c field/stability.c field/contest.c field/options.c field/queries.c
  field/metric_report.c field/sampling_grid.c field/stretch.c field/tuning.c field/warnings.c
  field/geometry/far_field.c field/geometry/frame.c field/geometry/geometry.c field/geometry/grid.c
  field/geometry/lattice.c field/geometry/pooling.c field/geometry/sites.c
  field/geometry/footprint.c field/geometry/gap.c field/geometry/holdouts.c
  field/geometry/local_metric.c field/geometry/probes.c field/geometry/thinning.c
  field/geometry/on_cells.c
  field/cells/border.c field/cells/cracks.c field/cells/elements.c field/cells/faces.c
  field/cells/hierarchy.c field/cells/links.c field/cells/list.c field/cells/locator.c
  field/cells/element_map.c field/cells/overlap.c field/cells/shapes.c field/cells/simplices.c
  field/choice/choice.c field/choice/smoothing.c field/choice/trials.c
  field/choice/field_metric.c field/choice/panel.c field/choice/patch_metrics.c
  field/choice/predictions.c field/choice/covariance.c field/choice/kriging.c
  field/methods/global.c field/methods/local.c field/methods/method.c field/methods/regression.c
  field/methods/blended/blended.c field/methods/blended/cloud_cover.c
  field/methods/blended/cloud_trials.c field/methods/blended/cover.c field/methods/blended/halving.c
  field/methods/blended/lattice_cover.c field/methods/blended/limiter.c
  field/methods/blended/blend.c field/methods/blended/ellipsoids.c field/methods/blended/gaps.c
  field/methods/blended/level_fits.c field/methods/blended/levels.c
  field/methods/blended/gap_trials.c field/methods/blended/patch_fits.c
  field/methods/blended/rough_levels.c field/methods/blended/gap_error.c
  field/methods/hermite/basis.c field/methods/hermite/hermite.c field/methods/hermite/nodal.c
  field/methods/hermite/rings.c
  field/methods/moving/moving.c field/methods/moving/tangent.c field/methods/moving/window.c
  field/methods/spline/choice.c field/methods/spline/errors.c field/methods/spline/knots.c
  field/methods/spline/parzen.c field/methods/spline/spline.c
  field/methods/labels.c field/geometry/globe.c
  field/values/bounds.c field/values/decode.c field/values/scale.c field/values/transform.c
  field/uncertainty/calibrate.c field/uncertainty/deviations.c field/uncertainty/errors.c
  field/uncertainty/uncertainty.c
  field/model/file.c field/model/format.c field/model/recipe.c
  field/rbf/factor_cache.c field/rbf/monomials.c field/rbf/solver.c field/rbf/stencil.c
  field/rbf/leverage.c
  field/rbf/system.c
  field/shared/deal.c field/shared/share.c field/shared/sites.c
  field/validation/axis_scales.c field/validation/baselines.c field/validation/cross_validation.c
  field/validation/folds.c
  fits/curve_fit.c fits/fitting.c fits/guide.c fits/ordering.c fits/patch_fit.c
  fits/principal_curve.c
  surface/ball.c surface/particles.c surface/meshing/fairing.c surface/meshing/outline.c
  surface/scan/aerial.c surface/scan/lines.c surface/scan/outliers.c surface/scan/scan.c
  surface/scan/volume.c surface/height_field.c
  surface/cells.c surface/cloud.c surface/implicit.c surface/mesh.c surface/mesh_distance.c surface/mls.c
  surface/noise.c surface/normals.c surface/orientation.c surface/quadric.c surface/rays.c
  surface/domain.c surface/local_rbf.c surface/scalar.c surface/surface.c surface/winding.c
  surface/adaptive/centres.c surface/adaptive/detail.c surface/adaptive/evaluate.c
  surface/adaptive/support.c
  surface/laplacian/delaunay.c surface/laplacian/fill.c surface/laplacian/geodesic.c
  surface/laplacian/graph.c surface/laplacian/laplacian.c surface/laplacian/sheets.c
  surface/meshing/caps.c surface/meshing/cubes.c surface/meshing/polygoniser.c surface/meshing/rim.c
  surface/meshing/roots.c surface/meshing/seams.c surface/meshing/surface_reconstruction.c
  surface/meshing/trim.c
  contour/chain.c contour/cloud.c contour/contour.c contour/refine.c contour/tracer.c
  contour/elements.c contour/levels.c contour/marching.c contour/pieces.c contour/triangles.c contour/volume.c
  topology/bare.c topology/chart.c topology/complex.c topology/critical_points.c topology/flow.c
   topology/links.c topology/loops.c topology/newton.c topology/options.c
  topology/on_map.c
  topology/persistence.c topology/probability.c topology/ranks.c topology/refine.c
  topology/flow_line.c topology/separatrices.c topology/separatrix.c topology/threshold.c
  topology/star.c topology/values.c topology/walker.c
  spectral/arpack.c spectral/blocks.c spectral/components.c spectral/dense.c
  spectral/eigenfunctions.c spectral/extension.c spectral/shape_function.c spectral/solid.c
  spectral/harmonic/harmonic.c spectral/harmonic/multigrid.c spectral/harmonic/plan.c
  spectral/harmonic/solve.c
  design/approximation/adaptive_approximation.c design/approximation/centres.c
  design/approximation/equalities.c design/approximation/growth.c
  design/approximation/least_squares.c design/approximation/points.c
  design/constraints.c design/coverage.c
  design/distortion.c design/features.c design/field_design.c design/in_space.c design/l_curve.c
  design/cocycles.c design/extra_points.c design/routes.c design/routing.c design/on_mesh.c design/picks.c)

# These are compiled once for each instruction set: see base/dispatch.h.
set(tuned_sources
  search/neighbors_lanes.c search/reach_lanes.c
  field/cells/nearest_lanes.c field/cells/pairs_lanes.c field/geometry/footprint_lanes.c
  field/methods/hermite/elements_lanes.c field/methods/hermite/nodal_lanes.c
  field/methods/blended/blend_lanes.c field/methods/blended/ellipsoids_lanes.c
  field/rbf/expansion_lanes.c field/rbf/interpolation_lanes.c field/rbf/least_squares_lanes.c
  field/rbf/pivots_lanes.c
  surface/adaptive/sum_lanes.c surface/ball_lanes.c
  spectral/panels_lanes.c)
set(instruction_sets BASELINE)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  list(APPEND instruction_sets AVX2 AVX512)
endif()
set(AVX2_flags -mavx2 -mfma -mpopcnt -ffp-contract=fast)
set(AVX512_flags ${AVX2_flags} -mavx512f -mavx512dq -mavx512vl)
if(MESHLESS_SANITIZE AND CMAKE_C_COMPILER_ID STREQUAL GNU)
  # The frames with which GCC 14 detects use after return are not aligned for 64-byte vectors.
  list(APPEND AVX512_flags --param=asan-use-after-return=0)
endif()

# What all C code of the project is compiled and linked with.
add_library(meshless_internals INTERFACE)
target_include_directories(meshless_internals INTERFACE . include)
target_compile_options(meshless_internals INTERFACE ${MESHLESS_WARNINGS} -fno-math-errno)
target_compile_definitions(meshless_internals INTERFACE _DEFAULT_SOURCE)
target_link_libraries(meshless_internals INTERFACE
  OpenMP::OpenMP_C PkgConfig::LAPACKE PkgConfig::ARPACK ${CHOLMOD_LIBRARY} PkgConfig::MESHLESS_ZLIB m)
target_include_directories(meshless_internals SYSTEM INTERFACE ${CHOLMOD_INCLUDE_DIR})
if(MESHLESS_HAVE_LIBMVEC)
  target_compile_definitions(meshless_internals INTERFACE MF_HAVE_LIBMVEC)
  target_link_libraries(meshless_internals INTERFACE mvec)
endif()

add_library(meshless_base OBJECT base/context.c base/memory.c base/parallel.c base/version.c)
target_link_libraries(meshless_base PUBLIC meshless_internals)

set(objects $<TARGET_OBJECTS:meshless_base>)
foreach(set IN ITEMS PLAIN ${instruction_sets})
  if(set STREQUAL PLAIN)
    add_library(meshless_${set} OBJECT ${plain_sources})
  else()
    add_library(meshless_${set} OBJECT ${tuned_sources})
    target_compile_options(meshless_${set} PRIVATE ${${set}_flags} -DMF_LANES_${set})
  endif()
  target_link_libraries(meshless_${set} PRIVATE meshless_internals)
  list(APPEND objects $<TARGET_OBJECTS:meshless_${set}>)
endforeach()

add_library(meshless SHARED ${objects})
add_library(Meshless::meshless ALIAS meshless)
target_link_libraries(meshless PRIVATE meshless_internals)
target_include_directories(meshless PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(meshless PROPERTIES VERSION ${MESHLESS_VERSION} SOVERSION ${MESHLESS_SOVERSION})
include(install.cmake)

# The same code with its internals in reach, for the tests.
add_library(meshless_static STATIC EXCLUDE_FROM_ALL ${objects})
target_link_libraries(meshless_static PUBLIC meshless_internals)
