#include "Ranks/vtkMeshlessMessage.h"

#include <vtkAppendFilter.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLDataObjectWriter.h>
#include <vtkXMLGenericDataObjectReader.h>

#include <stdexcept>

namespace
{
// VTK feeds Expat blocks of 4096 bytes until Expat reports the tag AppendedData. A recent Expat may
// put that off until the next block, which in ParaView 5.11 then fails on the raw bytes. The format
// allows blanks after the tag, so they fill that block. Inline data would be several times slower.
void PadAppendedData(std::string& xml)
{
  const size_t block = 4096;
  const size_t end = xml.find('>', xml.find("<AppendedData"));
  if (end != std::string::npos)
  {
    xml.insert(end + 1, 2 * block, ' ');
  }
}
}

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
  std::string bytes = writer->GetOutputString();
  PadAppendedData(bytes);
  bytes += static_cast<char>(data->GetDataObjectType());
  return bytes;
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
