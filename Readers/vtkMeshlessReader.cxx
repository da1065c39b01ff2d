#include "vtkMeshlessReader.h"

#include "vtkMeshlessArrayNames.h"
#include "vtkMeshlessCall.h"
#include "vtkMeshlessOutput.h"
#include "vtkMeshlessTeam.h"

#include <dataset.h>

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkIdTypeArray.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkStreamingDemandDrivenPipeline.h>
#include <vtkStringArray.h>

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
        column.role == MF_ROLE_NORMALS ? vtkDataSetAttributes::NORMALS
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
}

vtkMeshlessReader::vtkMeshlessReader()
{
  this->vtkAlgorithm::SetNumberOfInputPorts(0);
}

vtkMeshlessReader::~vtkMeshlessReader()
{
  delete[] this->FileName;
}

void vtkMeshlessReader::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "FileName: " << (this->FileName ? this->FileName : "(none)") << "\n";
}

int vtkMeshlessReader::CanReadFile(const char* path)
{
  const vtkMeshlessHandle<mf_context> context(mf_context_create(), mf_context_destroy);
  return this->Recognizes(context.get(), path);
}

void vtkMeshlessReader::Fill(mf_dataset& dataset, vtkDataSet* output) const
{
  if (auto* polyData = vtkPolyData::SafeDownCast(output))
  {
    SetPointsAndCells(dataset, polyData);
  }
  AddArrays(dataset, output);
}

int vtkMeshlessReader::FillOutputPortInformation(int, vtkInformation* info)
{
  info->Set(vtkDataObject::DATA_TYPE_NAME(), "vtkPolyData");
  return 1;
}

int vtkMeshlessReader::RequestInformation(
  vtkInformation*, vtkInformationVector**, vtkInformationVector* outputs)
{
  outputs->GetInformationObject(0)->Set(CAN_HANDLE_PIECE_REQUEST(), 1);
  return 1;
}

int vtkMeshlessReader::RequestData(
  vtkInformation*, vtkInformationVector**, vtkInformationVector* outputs)
{
  vtkInformation* info = outputs->GetInformationObject(0);
  vtkDataSet* output = vtkDataSet::GetData(info);
  const mf_portion portion{ vtkStreamingDemandDrivenPipeline::GetUpdatePiece(info),
    vtkStreamingDemandDrivenPipeline::GetUpdateNumberOfPieces(info) };
  // If each rank reads its piece, they fail together: a filter after this would wait for the
  // others.
  vtkMeshlessTeam ranks;
  const bool isShared = ranks.Join(nullptr) && portion.count == ranks.GetSize();
  output->Initialize(); // an image keeps its scalars between runs
  return vtkMeshlessCall::Execute(this, info, isShared ? &ranks : nullptr,
    [&](vtkMeshlessCall& call)
    {
      mf_dataset dataset{};
      const vtkMeshlessHandle<mf_dataset> owner(&dataset, mf_dataset_free);
      call.Check(static_cast<mf_status>(this->Parse(call.Context(), portion, &dataset)),
        this->FileName ? std::string(this->FileName) + ": " : "");
      if (dataset.count > 0 || portion.index == 0)
      {
        this->Fill(dataset, output);
      }
    });
}
