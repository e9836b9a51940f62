// Loads a model with Assimp alone, and prints its triangles, their area, and the seconds it took.
#include <assimp/cimport.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>

#include <math.h>
#include <stdio.h>
#include <time.h>

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

static double area_of(struct aiVector3D a, struct aiVector3D b, struct aiVector3D c) {
    double u[3] = {b.x - a.x, b.y - a.y, b.z - a.z}, v[3] = {c.x - a.x, c.y - a.y, c.z - a.z};
    return hypot(hypot(u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2]),
                 u[0] * v[1] - u[1] * v[0]) /
           2;
}

int main(int count, char **arguments) {
    double started = now();
    const struct aiScene *scene =
        count == 2 ? aiImportFile(arguments[1], aiProcess_Triangulate) : NULL;
    double seconds = now() - started, area = 0;
    if (!scene) {
        fprintf(stderr, "%s\n", aiGetErrorString());
        return 1;
    }
    unsigned triangles = 0;
    for (unsigned m = 0; m < scene->mNumMeshes; m++) {
        const struct aiMesh *mesh = scene->mMeshes[m];
        for (const struct aiFace *face = mesh->mFaces; face < mesh->mFaces + mesh->mNumFaces;
             face++) {
            if (face->mNumIndices != 3)
                continue;
            triangles++;
            area += area_of(mesh->mVertices[face->mIndices[0]], mesh->mVertices[face->mIndices[1]],
                            mesh->mVertices[face->mIndices[2]]);
        }
    }
    printf("%u %.9g %.6f\n", triangles, area, seconds);
    aiReleaseImport(scene);
    return 0;
}
