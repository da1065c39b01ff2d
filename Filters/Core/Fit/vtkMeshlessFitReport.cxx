#include "Adapter/vtkMeshlessArrayNames.h"
#include "Adapter/vtkMeshlessOutput.h"
#include "Fit/vtkMeshlessFit.h"

#include <vtkFieldData.h>
#include <vtkIdTypeArray.h>
#include <vtkIntArray.h>
#include <vtkNew.h>
#include <vtkStringArray.h>

#include <cmath>

namespace
{
template <typename ArrayType, typename Getter>
void AddColumn(
  const vtkMeshlessFit& fit, vtkFieldData* report, const char* name, Getter get, int components = 1)
{
  vtkNew<ArrayType> column;
  column->SetName(name);
  column->SetNumberOfComponents(components);
  for (const vtkMeshlessFit::Field& field : fit.GetFields())
  {
    for (int a = 0; a < static_cast<int>(field.Arrays.size()); ++a)
    {
      for (int c = 0; c < components; ++c)
      {
        if constexpr (std::is_invocable_v<Getter, const vtkMeshlessFit::Field&, int>)
        {
          column->InsertNextValue(get(field, a));
        }
        else
        {
          column->InsertNextValue(get(field, a, c));
        }
      }
    }
  }
  report->AddArray(column);
}

// In words, since VTK's files cannot hold infinities.
std::string DescribeBounds(const vtkMeshlessFit::Field& field, int array)
{
  double bounds[2];
  mf_field_value_bounds(field.Handle.get(), array, bounds);
  const std::string lowest = vtkVariant(bounds[0]).ToString(),
                    highest = vtkVariant(bounds[1]).ToString();
  if (std::isinf(bounds[0]))
  {
    return std::isinf(bounds[1]) ? "None" : "At most " + highest;
  }
  return std::isinf(bounds[1]) ? "At least " + lowest : lowest + " to " + highest;
}
}

void vtkMeshlessFit::Report(vtkFieldData* report) const
{
  const mf_method method = mf_field_method(this->Fields.front().Handle.get());
  namespace names = vtkMeshlessArrayNames;
  const auto from = [](auto query)
  { return [query](const Field& field, int a) { return query(field.Handle.get(), a); }; };
  AddColumn<vtkStringArray>(
    *this, report, names::Array, [](const Field& field, int a) { return field.Arrays[a].Name; });
  AddColumn<vtkStringArray>(
    *this, report, names::Method, [=](const Field&, int) { return mf_method_name(method); });
  AddColumn<vtkStringArray>(*this, report, names::Kernel,
    [=](const Field& field, int a)
    {
      const mf_kernel kernel = mf_field_kernel(field.Handle.get(), a);
      return mf_method_has_kernel(method) && kernel != MF_KERNEL_AUTOMATIC ? mf_kernel_name(kernel)
                                                                           : "None";
    });
  AddColumn<vtkIntArray>(*this, report, names::PolynomialDegree, from(mf_field_degree));
  AddColumn<vtkIntArray>(*this, report, names::Neighbors, from(mf_field_neighbors));
  AddColumn<vtkDoubleArray>(*this, report, names::ShapeParameter, from(mf_field_shape));
  AddColumn<vtkDoubleArray>(*this, report, names::SmoothingLength, from(mf_field_smoothing_length));
  AddColumn<vtkStringArray>(*this, report, names::Metric,
    [](const Field& field, int a)
    { return mf_metric_name(mf_field_metric(field.Handle.get(), a)); });
  for (const bool isRotation : { false, true })
  {
    AddColumn<vtkDoubleArray>(
      *this, report, isRotation ? names::AxisRotation : names::AxisScales,
      [=](const Field& field, int a, int axis)
      {
        double scales[3], rotation[3];
        mf_field_metric_axes(field.Handle.get(), a, scales, rotation);
        return isRotation ? rotation[axis] : scales[axis];
      },
      3);
  }
  if (method == MF_METHOD_SPLINE_QUASI_INTERPOLANT)
  {
    AddColumn<vtkIntArray>(
      *this, report, names::NumberOfSplines,
      [](const Field& field, int a, int axis)
      { return mf_field_splines(field.Handle.get(), a, axis); },
      3);
    AddColumn<vtkIntArray>(*this, report, names::OutlierFilter, from(mf_field_filters_outliers));
  }
  AddColumn<vtkStringArray>(*this, report, names::ValueScale,
    [](const Field& field, int a)
    {
      const mf_value_kind kind = mf_field_value_kind(field.Handle.get(), a);
      const bool isLinear = mf_field_value_scale(field.Handle.get(), a) == MF_SCALE_LINEAR;
      return kind == MF_VALUE_CATEGORY ? "Category"
        : kind == MF_VALUE_ANGLE       ? "Angle"
        : isLinear                     ? "Linear"
                                       : "Logarithmic";
    });
  AddColumn<vtkStringArray>(*this, report, names::ValueBounds, DescribeBounds);
  vtkMeshlessReport<vtkStringArray>(report, names::CoordinateSystem,
    mf_field_coordinate_system(this->Fields.front().Handle.get()) == MF_CARTESIAN
      ? "Cartesian"
      : names::LongitudeLatitude);
  AddColumn<vtkDoubleArray>(*this, report, names::EstimatedError, from(mf_field_estimated_error));
  AddColumn<vtkIdTypeArray>(*this, report, names::UsedSamples, from(mf_field_used_count));
  AddColumn<vtkIdTypeArray>(*this, report, names::SkippedSamples,
    [](const Field& field, int a)
    { return mf_field_skipped_count(field.Handle.get(), a) - field.BlankedCount; });
  AddColumn<vtkIdTypeArray>(*this, report, names::MergedSamples, from(mf_field_merged_count));
  AddColumn<vtkIdTypeArray>(*this, report, names::HeldSamples, from(mf_field_held_count));
}
