// Reads a table of samples, and prints how many points its iso-lines at one value have.
#include <vtkMeshlessContour.h>
#include <vtkMeshlessSamplesReader.h>
#include <vtkNew.h>
#include <vtkPolyData.h>

#include <cstdlib>
#include <iostream>

int main(int count, char **arguments) {
  if (count != 3) {
    std::cerr << "isolines TABLE VALUE\n";
    return 2;
  }
  vtkNew<vtkMeshlessSamplesReader> reader;
  reader->SetFileName(arguments[1]);
  vtkNew<vtkMeshlessContour> contour;
  contour->SetInputConnection(reader->GetOutputPort());
  contour->SetValue(0, std::strtod(arguments[2], nullptr));
  contour->Update();
  vtkPolyData *lines = vtkPolyData::SafeDownCast(contour->GetOutputDataObject(0));
  std::cout << lines->GetNumberOfLines() << " lines of " << lines->GetNumberOfPoints()
            << " points\n";
  return lines->GetNumberOfLines() == 0;
}
