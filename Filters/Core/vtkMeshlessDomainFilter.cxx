#include "vtkMeshlessDomainFilter.h"

#include "Adapter/vtkMeshlessCells.h"

#include <vtkImageData.h>

void vtkMeshlessDomainFilter::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Component: " << this->Component << "\n"
     << indent << "Domain: " << this->Domain << "\n"
     << indent << "Resolution: " << this->Resolution << "\n"
     << indent << "Extrapolate: " << this->Extrapolate << "\n";
}

bool vtkMeshlessDomainFilter::WantsSpace()
{
  return this->Domain != AUTOMATIC_DOMAIN ||
    (this->GetNumberOfInputPorts() > 1 && this->GetNumberOfInputConnections(1) > 0);
}

bool vtkMeshlessDomainFilter::FollowsCells(int dimension) const
{
  const bool leaves =
    dimension == 2 ? this->Domain == VOLUME : this->Extrapolate && this->Domain != SURFACE;
  return !leaves && this->Superclass::FollowsCells(dimension);
}

vtkMeshlessDomainFilter::Setting vtkMeshlessDomainFilter::GetSetting(vtkDataObject* input)
{
  return this->GetSetting(vtkMeshlessCells::GetDimension(input), vtkImageData::SafeDownCast(input));
}

vtkMeshlessDomainFilter::Setting vtkMeshlessDomainFilter::GetSetting(int dimension, bool isImage)
{
  // A flat image is a plane, whose resolution is free. The surface of a solid is its skin.
  const bool isMesh =
    dimension == 2 ? this->Domain != VOLUME && !isImage : dimension == 3 && this->Domain == SURFACE;
  return { dimension, isMesh,
    dimension == 3 && this->Domain == AUTOMATIC_DOMAIN ? VOLUME : this->Domain };
}
