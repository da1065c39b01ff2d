#include "vtkMeshlessDisplay.h"

#include "Adapter/vtkMeshlessArrayNames.h"
#include "vtkMeshlessMeasured.h"

#include <vtkDataObject.h>

#include <vtkPVArrayInformation.h>
#include <vtkPVDataInformation.h>
#include <vtkPVDataSetAttributesInformation.h>

#include <vtkSMDoubleVectorProperty.h>
#include <vtkSMPVRepresentationProxy.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMRenderViewProxy.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMStringVectorProperty.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <regex>
#include <vector>

namespace names = vtkMeshlessArrayNames;

namespace
{
using Display = vtkMeshlessDisplay;

// These pass over a property that the proxy lacks.
void Set(vtkSMProxy* proxy, const char* name, const std::vector<double>& values)
{
  vtkSMProperty* property = proxy ? proxy->GetProperty(name) : nullptr;
  if (auto* reals = vtkSMDoubleVectorProperty::SafeDownCast(property))
  {
    reals->SetElements(values.data(), static_cast<unsigned int>(values.size()));
  }
  else if (property)
  {
    vtkSMPropertyHelper(property).Set(static_cast<int>(values.front()));
  }
}

void SetText(vtkSMProxy* proxy, const char* name, const std::vector<std::string>& values)
{
  if (auto* property =
        vtkSMStringVectorProperty::SafeDownCast(proxy ? proxy->GetProperty(name) : nullptr))
  {
    property->SetElements(values);
  }
}

vtkPVDataInformation* DataOf(const Display& d)
{
  return d.Source->GetDataInformation(d.Port);
}

vtkSMSourceProxy* InputOf(const Display& d, unsigned int& port)
{
  const vtkSMPropertyHelper input(d.Source, "Input", true);
  port = input.GetOutputPort();
  return vtkSMSourceProxy::SafeDownCast(input.GetAsProxy());
}

// Null if it has none in this view.
vtkSMProxy* InputDisplayOf(const Display& d)
{
  unsigned int port = 0;
  vtkSMSourceProxy* input = InputOf(d, port);
  return input ? d.View->FindRepresentation(input, static_cast<int>(port)) : nullptr;
}

std::string ActiveArrayOf(vtkPVDataInformation* data)
{
  vtkPVArrayInformation* array = data->GetPointDataInformation()->GetAttributeInformation(0);
  return array ? array->GetName() : "";
}

void ColorBy(const Display& d, const std::string& array)
{
  if (auto* colored = vtkSMPVRepresentationProxy::SafeDownCast(d.Representation))
  {
    colored->SetScalarColoring(array.c_str(), vtkDataObject::POINT);
  }
}

// The colour map stays attached, for scripts that only name an array again.
void Paint(const Display& d, const std::vector<double>& color)
{
  vtkSMPropertyHelper(d.Representation, "ColorArrayName")
    .SetInputArrayToProcess(vtkDataObject::POINT, "");
  Set(d.Representation, "AmbientColor", color);
  Set(d.Representation, "DiffuseColor", color);
}

// Few samples are drawn large, and many so that they just do not cover each other.
void ShowSamples(const Display& d)
{
  if (DataOf(d)->GetNumberOfCells() == DataOf(d)->GetNumberOfPoints())
  {
    const auto count = static_cast<double>(DataOf(d)->GetNumberOfPoints());
    Set(d.Representation, "PointSize",
      { std::round(std::clamp(300 / std::sqrt(count + 1), 2.0, 7.0)) });
  }
}

// ParaView 5.11 on Mesa can draw opaque spheres behind a surface that they are in front of.
void KeepSpheresInFront(const Display& d)
{
  Set(d.Representation, "Opacity", { 0.99 });
  Set(d.Representation, "Ambient", { 0.3 });
}

void ShowAtoms(const Display& d)
{
  KeepSpheresInFront(d);
  Paint(d, { 0.6, 0.6, 0.6 });
  Set(d.Representation, "PointSize", { 22 });
  Set(d.Representation, "RenderPointsAsSpheres", { 1 });
}

// The name of the table's column that is this axis of the input, or else the axis's own.
std::string NameOfAxis(const Display& d, const std::string& axis)
{
  unsigned int port = 0;
  vtkSMSourceProxy* input = InputOf(d, port);
  vtkPVArrayInformation* columns = input ? input->GetDataInformation(port)->GetArrayInformation(
                                             names::CoordinateColumns, vtkDataObject::FIELD)
                                         : nullptr;
  const std::string list =
    columns && columns->GetNumberOfStringValues() > 0 ? columns->GetStringValue(0) : "";
  std::smatch found;
  return std::regex_search(list, found, std::regex(axis + ": ([^,]*)")) ? found[1] : axis;
}

void ShowAxes(const Display& d, double scale)
{
  if (vtkSMProxy* axes = vtkSMPropertyHelper(d.View, "AxesGrid", true).GetAsProxy())
  {
    Set(axes, "Visibility", { 1 });
    Set(axes, "DataScale", { 1, scale, 1 });
    SetText(axes, "XTitle", { NameOfAxis(d, "x") });
    SetText(axes, "YTitle", { NameOfAxis(d, "y") });
    axes->UpdateVTKObjects();
  }
}

// The cells of a section in mixed units, such as degrees and metres, are far from square. It is
// stretched along y to fill the view, with its samples, and gets axes that show the true numbers.
void StretchSection(const Display& d)
{
  double bounds[6];
  DataOf(d)->GetBounds(bounds);
  const int* extent = DataOf(d)->GetExtent();
  const double width = bounds[1] - bounds[0], height = bounds[3] - bounds[2];
  const double cells = (extent[3] - extent[2]) * width / ((extent[1] - extent[0]) * height);
  if (extent[5] > extent[4] || !(width > 0 && height > 0) ||
    std::abs(std::log10(width / height)) < 1 || std::abs(std::log10(cells)) < 0.5)
  {
    return;
  }
  const bool isDepth =
    std::regex_search(NameOfAxis(d, "y"), std::regex("depth|pres|prs", std::regex::icase));
  const double scale = (isDepth ? -0.6 : 0.6) * width / height;
  for (vtkSMProxy* shown : { d.Representation, InputDisplayOf(d) })
  {
    Set(shown, "Scale", { 1, scale, 1 });
    if (shown)
    {
      shown->UpdateVTKObjects();
    }
  }
  ShowAxes(d, scale);
  bounds[2] *= scale, bounds[3] *= scale;
  if (scale < 0)
  {
    std::swap(bounds[2], bounds[3]);
  }
  // Room for the labels on the left, and for the legend on the right.
  bounds[0] -= 0.08 * width, bounds[1] += 0.15 * width;
  vtkSMRenderViewProxy::SafeDownCast(d.View)->ResetCamera(bounds, true);
}

// ParaView takes the colours of the input, be they those of an id.
void ShowValues(const Display& d)
{
  const char* given =
    vtkSMPropertyHelper(d.Representation, "ColorArrayName").GetInputArrayNameToProcess();
  std::vector<std::string> choices = { given ? given : "", ActiveArrayOf(DataOf(d)) };
  vtkPVDataSetAttributesInformation* arrays = DataOf(d)->GetPointDataInformation();
  for (int i = 0; i < arrays->GetNumberOfArrays(); ++i)
  {
    choices.emplace_back(arrays->GetArrayInformation(i)->GetName());
  }
  unsigned int port = 0;
  vtkSMSourceProxy* input = InputOf(d, port);
  vtkPVDataInformation* samples =
    input && input->GetDataInformation(port)->DataSetTypeIsA("vtkDataSet")
    ? input->GetDataInformation(port)
    : nullptr;
  const auto found = std::find_if(choices.begin(), choices.end(),
    [&](const std::string& name)
    {
      const bool isOfSamples =
        samples && samples->GetArrayInformation(name.c_str(), vtkDataObject::POINT);
      return arrays->GetArrayInformation(name.c_str()) &&
        vtkMeshlessIsMeasured(
          isOfSamples ? samples : DataOf(d), vtkDataObject::POINT, name.c_str());
    });
  auto* colored = vtkSMPVRepresentationProxy::SafeDownCast(d.Representation);
  if (colored && found != choices.end())
  {
    ColorBy(d, *found);
    colored->RescaleTransferFunctionToDataRange(false, false);
  }
}

void ShowImage(const Display& d)
{
  if (DataOf(d)->GetNumberOfPoints() > 0)
  {
    ShowValues(d);

    StretchSection(d);
  }
  // Without shading, a flat map has the colours of its legend.
  const int* extent = DataOf(d)->GetExtent();
  if ((extent[0] == extent[1] || extent[2] == extent[3] || extent[4] == extent[5]) &&
    !DataOf(d)->GetArrayInformation(names::HeightField, vtkDataObject::FIELD))
  {
    Set(d.Representation, "Ambient", { 1 });
    Set(d.Representation, "Diffuse", { 0 });
  }
}

bool IsInVolume(const Display& d)
{
  vtkPVArrayInformation* domain =
    d.Source->GetDataInformation(0)->GetArrayInformation(names::Domain, vtkDataObject::FIELD);
  return domain && domain->GetNumberOfStringValues() > 0 &&
    std::string(domain->GetStringValue(0)) == "Volume";
}

// Lines are black, which the usual colour maps lack. Surfaces keep the colours of their levels, and
// let the inner ones show.
void ShowContours(const Display& d)
{
  if (DataOf(d)->GetNumberOfPoints() > 0 && !IsInVolume(d))
  {
    Paint(d, { 0, 0, 0 });
    Set(d.Representation, "LineWidth", { 2 });
  }
  vtkPVArrayInformation* levels =
    DataOf(d)->GetArrayInformation(names::Levels, vtkDataObject::FIELD);
  if (IsInVolume(d) && levels && levels->GetNumberOfTuples() > 1)
  {
    Set(d.Representation, "Opacity", { 0.5 });
  }
}

// All displays of critical points share one colour map. It names the rare types once they occur.
void ShowCriticalPoints(const Display& d)
{
  ColorBy(d, names::CriticalType);
  KeepSpheresInFront(d);
  vtkSMProxy* colors = vtkSMPropertyHelper(d.Representation, "LookupTable", true).GetAsProxy();
  vtkPVArrayInformation* types =
    DataOf(d)->GetArrayInformation(names::CriticalType, vtkDataObject::POINT);
  const unsigned int count = types && types->GetComponentRange(0)[1] > 3 ? 5
    : IsInVolume(d)                                                      ? 4
                                                                         : 3;
  if (!colors || vtkSMPropertyHelper(colors, "Annotations").GetNumberOfElements() >= 2 * count)
  {
    return;
  }
  std::vector<std::string> labels = { "0", "Minimum", "3", "Maximum", "1", "Saddle", "2",
    "2-Saddle", "4", "Degenerate" };
  labels.resize(2UL * count);
  Set(colors, "IndexedLookup", { 1 });
  SetText(colors, "Annotations", labels);
  Set(colors, "IndexedColors", { 0.2, 0.9, 1, 1, 0.85, 0, 1, 1, 1, 0.3, 0.85, 0.3, 0.8, 0.3, 0.9 });
  Set(colors, "NanColor", { 0.8, 0.3, 0.9 });
  colors->UpdateVTKObjects();
}

void ShowSeparatrices(const Display& d)
{
  Paint(d, { 0.1, 0.65, 0.3 });
  Set(d.Representation, "LineWidth", { 1 });
}

// Birth against itself is the diagonal.
void ShowDiagram(const Display& d)
{
  vtkSMProxy* chart = d.Representation;
  if (!chart->GetProperty("SeriesVisibility"))
  {
    return;
  }
  std::vector<std::string> visible = { names::Death, "1", names::Birth, "1" };
  for (const char* other : { names::Persistence, names::Dimension, names::IsFinite, names::IsKept })
  {
    visible.insert(visible.end(), { other, "0" });
  }
  Set(chart, "UseIndexForXAxis", { 0 });
  SetText(chart, "XArrayName", { names::Birth });
  SetText(chart, "SeriesVisibility", visible);
  SetText(chart, "SeriesLineStyle", { names::Death, "0", names::Birth, "1" });
  SetText(chart, "SeriesLineThickness", { names::Death, "2", names::Birth, "1" });
  SetText(chart, "SeriesMarkerStyle", { names::Death, "4", names::Birth, "0" });
  SetText(chart, "SeriesMarkerSize", { names::Death, "8", names::Birth, "4" });
  SetText(
    chart, "SeriesColor", { names::Death, "0.1", "0.3", "0.7", names::Birth, "0.5", "0.5", "0.5" });
  SetText(d.View, "ChartTitle", { "Persistence diagram" });
  SetText(d.View, "BottomAxisTitle", { names::Birth });
  SetText(d.View, "LeftAxisTitle", { names::Death });
  Set(d.View, "ShowLegend", { 0 });
}

void ShowExtension(const Display& d)
{
  Set(d.Representation, "Visibility",
    { 1.0 - vtkSMPropertyHelper(d.Source, "InsideOnly").GetAsInt() });
}

// They may still be empty, and then get the colours that they will need.
void ShowLevels(const Display& d)
{
  ColorBy(d, ActiveArrayOf(d.Source->GetDataInformation(0)));
  Set(d.Representation, "Ambient", { 0.35 }); // many are seen nearly edge on
  Set(d.Representation, "Diffuse", { 0.7 });
}

void ShowShape(const Display& d)
{
  Paint(d, { 1, 1, 1 });
  Set(d.Representation, "Opacity", { 0.2 });
}
}

void vtkMeshlessDisplay::Apply(const std::string& style) const
{
  static const std::map<std::string, void (*)(const Display&)> styles = {
    { "Samples", ShowSamples }, { "Atoms", ShowAtoms }, { "Values", ShowValues },
    { "Image", ShowImage }, { "Contours", ShowContours }, { "CriticalPoints", ShowCriticalPoints },
    { "Separatrices", ShowSeparatrices }, { "Diagram", ShowDiagram },
    { "Extension", ShowExtension }, { "Levels", ShowLevels }, { "Shape", ShowShape }
  };
  const auto found = styles.find(style);
  const bool isInSpace =
    vtkSMRenderViewProxy::SafeDownCast(this->View) && this->Representation->GetProperty("Scale");
  if (found == styles.end() || isInSpace == (style == "Diagram"))
  {
    return;
  }
  if (vtkSMProxy* input = isInSpace ? InputDisplayOf(*this) : nullptr;
      input && input->GetProperty("Scale"))
  {
    Set(this->Representation, "Scale", vtkSMPropertyHelper(input, "Scale").GetDoubleArray());
  }
  found->second(*this);
  this->Representation->UpdateVTKObjects();
}

void vtkMeshlessShowVolumeUnlessInside(vtkSMSourceProxy* extension)
{
  for (unsigned int i = 0; i < extension->GetNumberOfConsumers(); ++i)
  {
    vtkSMProxy* consumer = extension->GetConsumerProxy(i);
    auto* shown =
      vtkSMPVRepresentationProxy::SafeDownCast(consumer ? consumer->GetTrueParentProxy() : nullptr);
    if (shown && vtkSMPropertyHelper(shown, "Input").GetOutputPort() == 0)
    {
      ShowExtension({ extension, 0, shown, nullptr });
      shown->UpdateVTKObjects();
    }
  }
}
