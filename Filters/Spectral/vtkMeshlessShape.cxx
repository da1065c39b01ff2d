#include "vtkMeshlessShape.h"

#include "Adapter/vtkMeshlessArrayNames.h"
#include "Adapter/vtkMeshlessCells.h"
#include "Adapter/vtkMeshlessOutput.h"
#include "Adapter/vtkMeshlessSamples.h"

#include <vtkDataObject.h>
#include <vtkIdTypeArray.h>
#include <vtkStringArray.h>

namespace names = vtkMeshlessArrayNames;

void vtkMeshlessShape::Update(vtkMeshlessCall& call, vtkDataObject* input, int weights, int mass)
{
  const bool isMesh = vtkMeshlessCells::GetDimension(input) >= 2;
  const vtkMeshlessSamples samples(input, vtkDataObject::POINT, vtkMeshlessSamples::ALL);
  const auto normals = isMesh ? nullptr : samples.GetNormals();
  vtkMeshlessFitKey key = vtkMeshlessFitKey::OfShape(input, { 1.0 * weights, 1.0 * mass });
  key.Add({}, normals);
  if (this->Of == key)
  {
    return;
  }
  *this = vtkMeshlessShape();
  const auto options = vtkMeshlessOwn(mf_laplacian_options_create(), mf_laplacian_options_destroy);
  mf_laplacian_options_set_weights(options.get(), static_cast<mf_laplacian_weights>(weights));
  mf_laplacian_options_set_consistent(options.get(), mass);
  mf_laplacian_options_set_normals(options.get(), normals ? normals->GetPointer(0) : nullptr);
  this->Count = samples.GetCount();
  this->IsMesh = isMesh;
  if (this->IsMesh)
  {
    const vtkMeshlessCells faces(input, 2);
    if (faces.Count == 0)
    {
      throw std::runtime_error("The input has no visible faces. Apply the filter to a surface.");
    }
    call.Make(this->Laplacian, mf_laplacian_create, options.get(), this->Count,
      faces.Points->GetPointer(0), faces.Count, faces.Corners.data());
  }
  else
  {
    call.Make(this->Laplacian, mf_laplacian_create, options.get(), this->Count,
      samples.GetPositions()->GetPointer(0), 0, nullptr);
  }
  this->Of = key;
}

const mf_spectrum* vtkMeshlessShape::GetSpectrum(vtkMeshlessCall& call, int count, int solver)
{
  if (!this->Spectrum || this->SpectrumOf != std::pair(count, solver))
  {
    this->Spectrum.reset();
    this->Eigenfunctions = nullptr;
    call.Make(this->Spectrum, mf_spectrum_compute, this->Laplacian.get(), count,
      static_cast<mf_eigensolver>(solver));
    this->SpectrumOf = { count, solver };
  }
  return this->Spectrum.get();
}

vtkDoubleArray* vtkMeshlessShape::GetEigenfunctions()
{
  if (!this->Eigenfunctions)
  {
    const int count = mf_spectrum_count(this->Spectrum.get());
    this->Eigenfunctions =
      vtkMeshlessNewArray<vtkDoubleArray>(names::Eigenfunctions, count, this->Count);
    mf_spectrum_functions(this->Spectrum.get(), 0, count, this->Eigenfunctions->GetPointer(0));
    for (int j = 0; j < count;
         ++j) // or ParaView would name up to nine of them as those of a tensor
    {
      this->Eigenfunctions->SetComponentName(j, std::to_string(j).c_str());
    }
  }
  return this->Eigenfunctions;
}

const mf_solid* vtkMeshlessShape::GetSolid(vtkMeshlessCall& call)
{
  if (!this->Solid)
  {
    call.Make(this->Solid, mf_solid_create, this->Laplacian.get());
  }
  return this->Solid.get();
}

void vtkMeshlessShape::WarnIfFlat(vtkMeshlessCall& call, int number) const
{
  const int64_t parts = mf_laplacian_component_count(this->Laplacian.get());
  if (number > 0 && number < parts)
  {
    const std::string first = std::to_string(parts);
    call.Warn("Eigenfunction " + std::to_string(number) + " is flat on each of the surface's " +
      first + " parts. Set Eigenfunction Number to " + first +
      " or more, and Number Of Eigenfunctions above that.");
  }
}

void vtkMeshlessShape::Report(vtkFieldData* report) const
{
  const int64_t used = mf_laplacian_size(this->Laplacian.get());
  const int64_t skipped = mf_laplacian_skipped_count(this->Laplacian.get());
  vtkMeshlessReport<vtkStringArray>(
    report, names::Domain, this->IsMesh ? "Mesh" : "Point-Sampled Surface");
  vtkMeshlessReport<vtkIdTypeArray>(
    report, names::Components, mf_laplacian_component_count(this->Laplacian.get()));
  vtkMeshlessReport<vtkIdTypeArray>(report, names::UsedSamples, used);
  vtkMeshlessReport<vtkIdTypeArray>(report, names::SkippedSamples, skipped);
  vtkMeshlessReport<vtkIdTypeArray>(report, names::MergedSamples, this->Count - used - skipped);
}
