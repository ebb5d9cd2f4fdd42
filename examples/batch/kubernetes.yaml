# kubectl apply -f kubernetes.yaml
# The claim must be ReadWriteMany, and hold pyramid.json and a node_modules with Tesseral in it.
apiVersion: batch/v1
kind: Job
metadata:
  name: tesseral
spec:
  completionMode: Indexed
  completions: 8
  parallelism: 8
  template:
    spec:
      restartPolicy: OnFailure
      containers:
        - name: shard
          image: node:22-slim
          workingDir: /data
          command: [sh, -c]
          # Kubernetes counts from 0, and shards from 1.
          args:
            - exec node_modules/.bin/tesseral batch pyramid.json --shard "$((JOB_COMPLETION_INDEX + 1))/8" --workers 4
          resources:
            requests: { cpu: 4, memory: 2Gi }
          volumeMounts:
            - { name: data, mountPath: /data }
      volumes:
        - name: data
          persistentVolumeClaim: { claimName: tesseral-data }
