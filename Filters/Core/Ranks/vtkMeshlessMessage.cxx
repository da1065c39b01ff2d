#include "Ranks/vtkMeshlessMessage.h"

#include <vtkAppendFilter.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLDataObjectWriter.h>
#include <vtkXMLGenericDataObjectReader.h>

#include <stdexcept>

// XML, followed by one byte for the type.
std::string vtkMeshlessSerialize(vtkDataSet* data)
{
  if (!data || data->GetNumberOfPoints() == 0)
  {
    return "";
  }
  const auto writer =
    vtk::TakeSmartPointer(vtkXMLDataObjectWriter::NewWriter(data->GetDataObjectType()));
  const auto copy = vtk::TakeSmartPointer(data->NewInstance());
  copy->ShallowCopy(data);
  if (!writer)
  {
    vtkNew<vtkAppendFilter> unstructured;
    unstructured->AddInputData(copy);
    unstructured->Update();
    return vtkMeshlessSerialize(unstructured->GetOutput());
  }
  writer->SetInputData(copy);
  writer->WriteToOutputStringOn();
  writer->SetCompressorTypeToNone();
  writer->SetHeaderTypeToUInt64();
  writer->EncodeAppendedDataOff();
  if (!writer->Write())
  {
    throw std::runtime_error("A piece of the input cannot be sent to another rank.");
  }
  return writer->GetOutputString() + static_cast<char>(data->GetDataObjectType());
}

vtkSmartPointer<vtkDataSet> vtkMeshlessDeserialize(const std::string& bytes)
{
  if (bytes.empty())
  {
    return nullptr;
  }
  const vtkSmartPointer<vtkXMLReader> reader =
    vtkXMLGenericDataObjectReader::CreateReader(bytes.back(), false);
  if (reader)
  {
    reader->ReadFromInputStringOn();
    reader->SetInputString(bytes);
    reader->Update();
  }
  if (!reader || reader->GetOutputAsDataSet()->GetNumberOfPoints() == 0)
  {
    throw std::runtime_error("A piece of the input did not arrive from another rank.");
  }
  return reader->GetOutputAsDataSet();
}
