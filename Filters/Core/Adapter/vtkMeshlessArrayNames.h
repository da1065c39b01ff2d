// The names of the arrays that Meshless adds. Users' scripts depend on them.
#ifndef vtkMeshlessArrayNames_h
#define vtkMeshlessArrayNames_h

namespace vtkMeshlessArrayNames
{
constexpr const char* ValidPointMask = "vtkValidPointMask";
constexpr const char* Normals = "Normals";
constexpr const char* ComponentId = "ComponentId";

// Of LiDAR and other terrain.
constexpr const char* Elevation = "Elevation";
constexpr const char* Classification = "Classification";
constexpr const char* ReturnNumber = "ReturnNumber";

// Of scans, and of the model of a reconstruction.
constexpr const char* IsOutlier = "IsOutlier";
constexpr const char* SignedDistance = "SignedDistance";
constexpr const char* Radius = "Radius";

// Of critical points, of the persistence diagram, and of separatrices.
constexpr const char* CriticalType = "CriticalType";
constexpr const char* Persistence = "Persistence";
constexpr const char* IsOnBoundary = "IsOnBoundary";
constexpr const char* SaddleOrder = "SaddleOrder";
constexpr const char* PartnerId = "PartnerId";
constexpr const char* VertexId = "VertexId";
constexpr const char* IsRefined = "IsRefined";
constexpr const char* HessianEigenvalues = "HessianEigenvalues";
constexpr const char* GradientMagnitude = "GradientMagnitude";
constexpr const char* Probability = "Probability";
constexpr const char* Birth = "Birth";
constexpr const char* Death = "Death";
constexpr const char* Dimension = "Dimension";
constexpr const char* IsFinite = "IsFinite";
constexpr const char* IsKept = "IsKept";
constexpr const char* IsAscending = "IsAscending";
constexpr const char* SaddleId = "SaddleId";
constexpr const char* ExtremumId = "ExtremumId";

// Of spectra, shape functions and extensions.
constexpr const char* Eigenfunctions = "Eigenfunctions";
constexpr const char* Eigenfunction = "Eigenfunction";
constexpr const char* Mass = "Mass";
constexpr const char* Eigenvalue = "Eigenvalue";
constexpr const char* Residual = "Residual";
constexpr const char* Inside = "Inside";
constexpr const char* ShapeFunctions[] = { "GeodesicDistance", "HarmonicField", "DiffusionDistance",
  "BiharmonicDistance", "HeatKernelSignature" };

// Of cross-validation, whose samples get a Residual, and of fitted curves and patches.
constexpr const char* MethodColumn = "Method";
constexpr const char* SettingsColumn = "Settings";
constexpr const char* ErrorColumns[] = { "RMSE", "MAE", "MaxError" };
constexpr const char* StandardError = "StandardError";

// Of designed fields, and of the tables of level sets. A chart hides a column that starts with "N
// ", and takes bin_extents as its x axis.
constexpr const char* DesignedField = "DesignedField";
constexpr const char* IsRequested = "IsRequested";
constexpr const char* Parts = "N Parts";
constexpr const char* Coverage = "Coverage";
constexpr const char* Level = "bin_extents";
constexpr const char* Distortion = "Distortion";

// The bytes of a model, in its field data.
constexpr const char* Model = "MeshlessModel";

// These follow the name of an array.
constexpr const char* GradientSuffix = "_Gradient";
constexpr const char* HessianSuffix = "_Hessian";
constexpr const char* StandardErrorSuffix = "_StandardError";
constexpr const char* UncertaintySuffix = "_Uncertainty";
constexpr const char* StabilitySuffix = "_Stability";
constexpr const char* ErrorSuffix = "_Error";
constexpr const char* ValidSuffix = "_ValidPointMask";
constexpr const char* FromCellsSuffix = "_FromCells";

// The report in the field data, with one row for each fitted array.
constexpr const char* Array = "MeshlessArray";
constexpr const char* Method = "MeshlessMethod";
constexpr const char* Kernel = "MeshlessKernel";
constexpr const char* PolynomialDegree = "MeshlessPolynomialDegree";
constexpr const char* Neighbors = "MeshlessNeighbors";
constexpr const char* ShapeParameter = "MeshlessShapeParameter";
constexpr const char* SmoothingLength = "MeshlessSmoothingLength";
constexpr const char* Metric = "MeshlessMetric";
constexpr const char* AxisScales = "MeshlessAxisScales";
constexpr const char* AxisRotation = "MeshlessAxisRotation";
constexpr const char* NumberOfSplines = "MeshlessNumberOfSplines";
constexpr const char* OutlierFilter = "MeshlessOutlierFilter";
constexpr const char* ValueScale = "MeshlessValueScale";
constexpr const char* ValueBounds = "MeshlessValueBounds";
constexpr const char* EstimatedError = "MeshlessEstimatedError";
constexpr const char* UsedSamples = "MeshlessUsedSamples";
constexpr const char* SkippedSamples = "MeshlessSkippedSamples";
constexpr const char* MergedSamples = "MeshlessMergedSamples";
constexpr const char* HeldSamples = "MeshlessHeldSamples";

// More of the report, with one value each.
constexpr const char* Domain = "MeshlessDomain";
constexpr const char* HeightField = "MeshlessHeightField";
constexpr const char* Levels = "MeshlessLevels";
constexpr const char* Resolution = "MeshlessResolution";
constexpr const char* PersistenceThreshold = "MeshlessPersistenceThreshold";
constexpr const char* Components = "MeshlessComponents";
constexpr const char* SourcePoints = "MeshlessSourcePoints";
constexpr const char* Time = "MeshlessTime";
constexpr const char* KeptVariance = "MeshlessKeptVariance";
constexpr const char* SkippedMethods = "MeshlessSkippedMethods";
constexpr const char* EstimatedNoise = "MeshlessEstimatedNoise";
constexpr const char* Centers = "MeshlessCenters";
constexpr const char* Outliers = "MeshlessOutliers";
constexpr const char* Epsilon = "MeshlessEpsilon";
constexpr const char* AddedPoints = "MeshlessAddedPoints";
constexpr const char* ForcedPoints = "MeshlessForcedPoints";
constexpr const char* GlobalCoverage = "MeshlessGlobalCoverage";
constexpr const char* OptimalParts = "MeshlessOptimalParts";
constexpr const char* NumberOfParts = "MeshlessNumberOfParts";
constexpr const char* Outcome = "MeshlessOutcome";
constexpr const char* MaxError = "MeshlessMaxError";
constexpr const char* RMSError = "MeshlessRMSError";
constexpr const char* ModelBytes = "MeshlessModelBytes";

// Marks in field data, which filters heed: "Cartesian" or the next, and a list of names.
constexpr const char* CoordinateSystem = "MeshlessCoordinateSystem";
constexpr const char* LongitudeLatitude = "Longitude Latitude";
constexpr const char* CategoryArrays = "MeshlessCategoryArrays";

// With the values before and after.
constexpr const char* CriticalPoints = "MeshlessCriticalPoints";
constexpr const char* PersistentPoints = "MeshlessPersistentPoints";

// A reader's report, with one row for each array that has missing values.
constexpr const char* ArraysWithMissingValues = "MeshlessArraysWithMissingValues";
constexpr const char* MissingValues = "MeshlessMissingValues";
constexpr const char* CoordinateColumns = "MeshlessCoordinateColumns";
// The unit of a grid's coordinates, where the format has one.
constexpr const char* LengthUnit = "MeshlessLengthUnit";
}

#endif
