#include "Adapter/vtkMeshlessSummary.h"

#include "Adapter/vtkMeshlessArrayNames.h"

#include <vtkDataArray.h>
#include <vtkFieldData.h>
#include <vtkImageData.h>

#include <cmath>
#include <locale>
#include <sstream>

namespace names = vtkMeshlessArrayNames;

namespace
{
// Empty if there is no such value.
std::string TextOf(vtkFieldData* report, const char* name, vtkIdType row)
{
  vtkAbstractArray* column = report->GetAbstractArray(name);
  if (!column || row >= column->GetNumberOfValues())
  {
    return "";
  }
  const vtkVariant value = column->GetVariantValue(row);
  if (!value.IsDouble())
  {
    return value.ToString();
  }
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text.precision(std::abs(value.ToDouble()) < 100 ? 3 : 5);
  text << value.ToDouble();
  return std::isfinite(value.ToDouble()) ? text.str() : "";
}

std::string DescribeArray(vtkFieldData* report, vtkIdType row)
{
  const auto part = [&](const char* before, const char* name, const char* usual)
  {
    const std::string text = TextOf(report, name, row);
    return text.empty() || text == usual ? "" : before + text;
  };
  return TextOf(report, names::Array, row) + part(": estimated error ", names::EstimatedError, "") +
    part("; ", names::Kernel, "None") + part("; degree ", names::PolynomialDegree, "-1") +
    part("; neighbors ", names::Neighbors, "0") + part("; width ", names::ShapeParameter, "0") +
    part("; smoothing ", names::SmoothingLength, "0") + part("; metric ", names::Metric, "Plain") +
    part("; ", names::ValueScale, "Linear");
}
}

std::string vtkMeshlessSummarize(vtkDataObject* output)
{
  vtkFieldData* report = output->GetFieldData();
  std::string text;
  const auto add = [&text](const std::string& line) { text += (text.empty() ? "" : "\n") + line; };
  constexpr vtkIdType mostArrays = 4;
  int listed = 0;
  for (vtkIdType row = 0; !TextOf(report, names::Array, row).empty(); ++row)
  {
    if (TextOf(report, names::ValueScale, row) != "Category" && listed++ < mostArrays)
    {
      add(DescribeArray(report, row));
    }
  }
  if (listed > mostArrays)
  {
    add("The field data has " + std::to_string(listed - mostArrays) + " more arrays.");
  }
  if (auto* image = vtkImageData::SafeDownCast(output); image && image->GetNumberOfPoints() > 0)
  {
    const int* nodes = image->GetDimensions();
    add("Nodes: " + std::to_string(nodes[0]) + " x " + std::to_string(nodes[1]) + " x " +
      std::to_string(nodes[2]));
  }
  const std::pair<const char*, const char*> choices[] = { { "Height field", names::HeightField },
    { "Domain", names::Domain }, { "Resolution", names::Resolution },
    { "Persistence threshold", names::PersistenceThreshold }, { "Time", names::Time },
    { "Estimated noise", names::EstimatedNoise }, { "Epsilon", names::Epsilon },
    { "Centers", names::Centers }, { "Outliers", names::Outliers },
    { "Parts", names::NumberOfParts }, { "RMS error", names::RMSError },
    { "Outcome", names::Outcome } };
  for (const auto& [label, name] : choices)
  {
    if (const std::string value = TextOf(report, name, 0); !value.empty() && value != "0")
    {
      add(label + (": " + value));
    }
  }
  std::string levels;
  for (vtkIdType i = 0; !TextOf(report, names::Levels, i).empty(); ++i)
  {
    levels += (i ? ", " : "Levels: ") + TextOf(report, names::Levels, i);
  }
  return levels.empty() ? text : text + (text.empty() ? "" : "\n") + levels;
}
