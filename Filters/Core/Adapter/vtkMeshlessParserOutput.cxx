#include "Adapter/vtkMeshlessParserOutput.h"

#include "Adapter/vtkMeshlessArrayNames.h"
#include "Adapter/vtkMeshlessOutput.h"
#include "Calls/vtkMeshlessCall.h"

#include <table.h>

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkIdTypeArray.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkStringArray.h>
#include <vtkTable.h>

#include <charconv>
#include <cstring>

namespace
{
// The array frees the data, and the parser's pointer becomes null.
template <typename T>
vtkSmartPointer<vtkDataArray> Adopt(int type, T*& data, int components, vtkIdType count)
{
  auto array = vtk::TakeSmartPointer(vtkDataArray::CreateDataArray(type));
  array->SetNumberOfComponents(components);
  array->SetVoidArray(data, count * components, 0, vtkAbstractArray::VTK_DATA_ARRAY_FREE);
  data = nullptr;
  return array;
}

vtkSmartPointer<vtkAbstractArray> MakeArray(mf_column& column, vtkIdType count)
{
  if (column.type != MF_STRINGS)
  {
    const int types[] = { VTK_DOUBLE, VTK_FLOAT, VTK_UNSIGNED_CHAR, VTK_UNSIGNED_SHORT };
    return Adopt(types[column.type], column.data, column.components, count);
  }
  vtkNew<vtkStringArray> strings;
  strings->SetNumberOfValues(count);
  const char* next = static_cast<const char*>(column.data);
  for (vtkIdType i = 0; i < count; ++i, next += std::strlen(next) + 1)
  {
    strings->SetValue(i, next);
  }
  return strings.Get();
}

void AddArrays(mf_dataset& dataset, vtkDataSet* output)
{
  vtkNew<vtkStringArray> gappy;
  gappy->SetName(vtkMeshlessArrayNames::ArraysWithMissingValues);
  vtkNew<vtkIdTypeArray> missing;
  missing->SetName(vtkMeshlessArrayNames::MissingValues);
  vtkNew<vtkStringArray> categories;
  categories->SetName(vtkMeshlessArrayNames::CategoryArrays);
  for (int64_t c = 0; c < dataset.column_count; ++c)
  {
    mf_column& column = dataset.columns[c];
    const auto array = MakeArray(column, column.on_faces ? dataset.face_count : dataset.count);
    array->SetName(column.name);
    vtkDataSetAttributes* attributes =
      output->GetAttributes(column.on_faces ? vtkDataObject::CELL : vtkDataObject::POINT);
    const int index = attributes->AddArray(array);
    if (column.role == MF_ROLE_CATEGORY)
    {
      categories->InsertNextValue(column.name);
    }
    else if (column.role != MF_ROLE_NONE)
    {
      attributes->SetActiveAttribute(index,
        column.role == MF_ROLE_NORMALS     ? vtkDataSetAttributes::NORMALS
          : column.role == MF_ROLE_VECTORS ? vtkDataSetAttributes::VECTORS
                                           : vtkDataSetAttributes::SCALARS);
    }
    if (column.missing > 0)
    {
      gappy->InsertNextValue(column.name);
      missing->InsertNextValue(column.missing);
    }
  }
  if (categories->GetNumberOfValues() > 0)
  {
    output->GetFieldData()->AddArray(categories);
  }
  if (missing->GetNumberOfValues() > 0)
  {
    output->GetFieldData()->AddArray(gappy);
    output->GetFieldData()->AddArray(missing);
  }
}

void SetPointsAndCells(mf_dataset& dataset, vtkPolyData* output)
{
  vtkNew<vtkPoints> points;
  points->SetData(Adopt(VTK_DOUBLE, dataset.points, 3, dataset.count));
  output->SetPoints(points);
  if (dataset.face_count > 0)
  {
    vtkNew<vtkCellArray> cells;
    const vtkIdType corners = dataset.face_starts[dataset.face_count];
    cells->SetData(Adopt(VTK_TYPE_INT64, dataset.face_starts, 1, dataset.face_count + 1),
      Adopt(VTK_TYPE_INT64, dataset.corners, 1, corners));
    output->SetPolys(cells);
    return;
  }
  vtkMeshlessSetVertices(output);
}

void AppendQuoted(const std::string& cell, std::string& text)
{
  text += '"';
  for (const char c : cell)
  {
    text.append(1 + (c == '"'), c);
  }
  text += '"';
}

// The row before the first holds the names.
void AppendCell(vtkAbstractArray* column, vtkIdType row, int component, std::string& text)
{
  const int components = column->GetNumberOfComponents();
  auto* numbers = vtkDataArray::FastDownCast(column);
  if (row < 0)
  {
    const std::string name = column->GetName() ? column->GetName() : "";
    AppendQuoted(components > 1 ? name + ":" + std::to_string(component) : name, text);
  }
  else if (numbers && row < column->GetNumberOfTuples())
  {
    char digits[32];
    text.append(digits,
      std::to_chars(digits, digits + sizeof digits, numbers->GetComponent(row, component)).ptr);
  }
  else if (row < column->GetNumberOfTuples())
  {
    AppendQuoted(column->GetVariantValue(row * components + component).ToString(), text);
  }
}

// Each number reads back as the same double.
std::string AsText(vtkTable* table)
{
  std::string text;
  for (vtkIdType row = -1; row < table->GetNumberOfRows(); ++row)
  {
    for (vtkIdType c = 0; c < table->GetNumberOfColumns(); ++c)
    {
      for (int component = 0; component < table->GetColumn(c)->GetNumberOfComponents(); ++component)
      {
        AppendCell(table->GetColumn(c), row, component, text);
        text += ',';
      }
    }
    text.back() = '\n';
  }
  return text;
}
}

void vtkMeshlessTakeParserOutput(mf_dataset& dataset, vtkDataSet* output)
{
  namespace names = vtkMeshlessArrayNames;
  if (auto* polyData = vtkPolyData::SafeDownCast(output))
  {
    SetPointsAndCells(dataset, polyData);
  }
  AddArrays(dataset, output);
  vtkFieldData* marks = output->GetFieldData();
  if (dataset.is_geographic)
  {
    vtkMeshlessReport<vtkStringArray>(marks, names::CoordinateSystem, names::LongitudeLatitude);
  }
  if (dataset.coordinate_columns[0])
  {
    vtkMeshlessReport<vtkStringArray>(marks, names::CoordinateColumns, dataset.coordinate_columns);
  }
}

vtkSmartPointer<vtkPolyData> vtkMeshlessParseTable(vtkMeshlessCall& call, vtkTable* table)
{
  auto points = vtkSmartPointer<vtkPolyData>::New();
  if (table->GetNumberOfRows() == 0)
  {
    return points;
  }
  const std::string text = AsText(table);
  mf_table_options options{};
  options.delimiter = ',';
  options.decimal = '.';
  options.content = text.data();
  options.content_size = static_cast<int64_t>(text.size());
  mf_dataset dataset{};
  const vtkMeshlessHandle<mf_dataset> owner(&dataset, mf_dataset_free);
  call.SetSpan(0, 0);
  call.Check(mf_read_table(call.Context(), "", &options, &dataset), "",
    "The input is a table. These settings are the Meshless Samples Reader's: open the file with "
    "that, or apply Table To Points.");
  vtkMeshlessTakeParserOutput(dataset, points);
  return points;
}
